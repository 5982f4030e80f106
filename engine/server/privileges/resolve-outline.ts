// From an outline to what it asks of each table. A name belongs to the innermost scope that can have it.

import type { ColumnPath, TableName } from '../../sql/expression-tree';
import type { Block, Mention, Relation } from '../../sql/outline/block';
import type { Task } from '../../threads/thread';
import { isSameName } from '../catalog/definition';
import { errors } from '../errors';
import { BIT } from '../grants/bits';
import { grantsOf, grantsOnName } from '../grants/cache';
import { columnNamesOf } from '../schemas/schemas';
import type { Context } from '../session/context';
import { resolveName } from '../session/names';
import type { Demand } from './demands';

interface Member {
  alias: string;
  /** Null for the result of a query, which needs no privilege of its own. */
  demand: Demand | null;
  /** Unknown for a table that was never defined. */
  columns?: string[];
}

type Scope = Member[];

const has = (names: readonly string[] | undefined, name: string): boolean =>
  names?.some((each) => isSameName(each, name)) ?? false;

const isCalled = ({ alias, demand }: Member, { database, name = alias }: Partial<TableName>): boolean =>
  name === alias && (database === undefined || database === demand?.table.database);

export class Resolution {
  readonly demands: Demand[] = [];
  private readonly scopes = new Map<Block, Scope>();

  constructor(private readonly context: Context) {}

  *add(block: Block, outer: Scope[] = []): Task {
    const scope: Scope = [];
    for (const relation of block.relations) scope.push(yield* this.memberOf(relation));
    this.scopes.set(block, scope);
    const chain = [scope, ...outer];
    // An INSERT's target is out of its SELECT's reach.
    const inReach = block.changes.some(({ change }) => change === 'INSERT') ? outer : chain;
    const isResult = (inner: Block): boolean =>
      block.relations.some((relation) => 'result' in relation && relation.result === inner);
    for (const inner of block.inner.filter(isResult)) yield* this.add(inner, outer);
    block.relations.forEach((relation, i) => {
      if ('result' in relation)
        scope[i].columns =
          relation.columns ?? (relation.result ? this.resultsOf(relation.result)?.map(({ name }) => name) : undefined);
    });
    this.addChanges(block, scope);
    for (const output of block.outputs) {
      if ('all' in output)
        for (const { demand } of this.starred(scope, output.all))
          demand?.columns.push({ name: null, bits: BIT.SELECT });
    }
    for (const mention of [...block.mentions, ...naturalMentions(block, scope)]) this.addMention(block, chain, mention);
    for (const inner of block.inner.filter((each) => !isResult(each))) yield* this.add(inner, inReach);
    // Only a statement on one table can change it without being allowed to read it.
    const readsAll = scope.length > 1 && block.changes.some(({ change }) => change === 'DELETE');
    for (const { demand } of scope) if (demand && (readsAll || !demand.bits)) demand.bits |= BIT.SELECT;
  }

  /** Each result's name, and the column that it passes on. Undefined if a `*` stands for unknown columns. */
  resultsOf(block: Block): { name: string; demand: Demand | null; column: string }[] | undefined {
    const scope = this.scopes.get(block) ?? [];
    const results = block.outputs.flatMap((output) => {
      if ('all' in output)
        return this.starred(scope, output.all).flatMap(
          ({ columns, demand }) => columns?.map((name) => ({ name, demand, column: name })) ?? [undefined],
        );
      const [owner] = output.path ? this.ownersOf([scope], output.path, false) : [];
      return [{ name: output.name, demand: owner?.demand ?? null, column: output.path?.name ?? '' }];
    });
    return results.every((result) => result !== undefined) ? results : undefined;
  }

  private *memberOf(relation: Relation): Task<Member> {
    if (!('table' in relation)) return { alias: relation.alias, demand: null };
    const demand = { table: resolveName(this.context, relation.table), bits: 0n, columns: [] };
    this.demands.push(demand);
    return { alias: relation.alias, demand, columns: yield* columnNamesOf(this.context, demand.table) };
  }

  private starred(scope: Scope, table: Partial<TableName>): Member[] {
    const members = scope.filter((member) => isCalled(member, table));
    if (members.length === 0) throw table.name === undefined ? errors.noTablesUsed() : errors.unknownTable(table.name);
    return members;
  }

  private addChanges({ changes }: Block, scope: Scope): void {
    for (const { alias, change, fillsAll } of changes) {
      const demand = scope.find((member) => member.alias === alias)?.demand;
      if (!demand) throw errors.unknownTableIn(alias, `MULTI ${change}`);
      demand.bits |= BIT[change];
      if (fillsAll) demand.columns.push({ name: null, bits: BIT[change] });
    }
  }

  /** Among tables that were never defined, a column grant tells which has the column. Otherwise any of them may. */
  private ownersOf(chain: Scope[], { database, table, name }: ColumnPath, needsProof: boolean): Member[] {
    const isGranted = ({ demand }: Member): boolean =>
      demand !== null &&
      grantsOnName(grantsOf(this.context.thread), demand.table.name).some(
        (grant) =>
          grant.database === demand.table.database &&
          has(
            grant.columns.map((each) => each.name),
            name,
          ),
      );
    for (const scope of chain) {
      const members = scope.filter((member) => isCalled(member, { database, name: table }));
      const unknown = members.filter(({ columns }) => !columns);
      const guesses = table !== undefined ? members : needsProof ? [] : unknown;
      const owners = [members.filter(({ columns }) => has(columns, name)), unknown.filter(isGranted), guesses].find(
        (each) => each.length > 0,
      );
      if (owners) return owners;
    }
    return [];
  }

  private addMention({ outputs }: Block, chain: Scope[], { path, use }: Mention): void {
    const { table, name } = path;
    if (
      use === 'late' &&
      table === undefined &&
      outputs.some((output) => 'name' in output && isSameName(output.name, name))
    )
      return;
    const owners =
      use === 'joined'
        ? chain[0].filter(({ columns }) => !columns || has(columns, name))
        : this.ownersOf(chain, path, use === 'doubtful');
    if (owners.length === 0 && use !== 'doubtful') {
      // As in a statement that runs, a column that does not exist still needs its privilege.
      if (table !== undefined || chain[0].length === 0)
        throw errors.unknownColumn([table, name].filter(Boolean).join('.'), 'SELECT');
      owners.push(chain[0][0]);
    }
    const bits = use === 'INSERT' || use === 'UPDATE' ? BIT[use] : BIT.SELECT;
    for (const { demand } of owners) {
      demand?.columns.push({ name, bits });
      if (demand && bits !== BIT.SELECT) demand.bits |= bits;
    }
  }
}

function naturalMentions({ isNaturalJoin }: Block, scope: Scope): Mention[] {
  const names = isNaturalJoin ? scope.flatMap(({ columns }) => columns ?? []) : [];
  return names.filter((name, i) => has(names.slice(0, i), name)).map((name) => ({ path: { name }, use: 'joined' }));
}
