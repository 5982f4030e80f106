import type {
  Assignment,
  Delete,
  Insert,
  Ordering,
  RowChoice,
  Select,
  SelectItem,
  TableReference,
  Update,
  ValueOrDefault,
} from '../statement-tree';
import { ExpressionGrammar } from './expressions';
import * as T from './tokens';
import { K } from './tokens';

/** The statements that read and change rows. */
export class RowGrammar extends ExpressionGrammar {
  protected select = this.RULE('select', (): Select => {
    this.CONSUME(K.SELECT);
    const distinct = Boolean(this.OPTION(() => this.CONSUME(K.DISTINCT)));
    const items = this.commaList(() => this.SUBRULE(this.selectItem));
    const from = this.OPTION2(() => this.SUBRULE(this.from));
    return { kind: 'select', distinct, items, from, ...this.SUBRULE(this.rowChoice) };
  });

  private selectItem = this.RULE(
    'selectItem',
    (): SelectItem =>
      this.OR<SelectItem>({
        ERR_MSG: "an expression or '*'",
        DEF: [
          { ALT: () => this.CONSUME(T.Star) && { kind: 'all' } },
          { ALT: () => this.SUBRULE(this.allOfTable), GATE: () => this.isDotStar(2) || this.isDotStar(4) },
          { ALT: () => this.SUBRULE(this.selected) },
        ],
      }),
  );

  private isDotStar(ahead: number): boolean {
    const isPath = this.LA(2).tokenType === T.Dot && this.LA(ahead).tokenType === T.Dot;
    return isPath && this.LA(ahead + 1).tokenType === T.Star;
  }

  private allOfTable = this.RULE('allOfTable', (): SelectItem => {
    const names: string[] = [];
    this.AT_LEAST_ONE(() => {
      names.unshift(this.SUBRULE(this.name));
      this.CONSUME(T.Dot);
    });
    this.CONSUME(T.Star);
    return { kind: 'all', table: { name: names[0], database: names[1] } };
  });

  private selected = this.RULE('selected', (): SelectItem => {
    const start = this.ACTION(() => this.LA(1).startOffset);
    const expression = this.SUBRULE(this.expression);
    const text = this.ACTION(() => this.source.slice(start, this.LA(0).startOffset + this.LA(0).image.length));
    const alias = this.OPTION(() => {
      this.OPTION2(() => this.CONSUME(K.AS));
      return this.OR([{ ALT: () => this.SUBRULE(this.name) }, { ALT: () => this.SUBRULE(this.text) }]);
    });
    return { kind: 'expression', expression, alias, text };
  });

  private from = this.RULE('from', (): TableReference | undefined => {
    this.CONSUME(K.FROM);
    return this.OR({
      ERR_MSG: 'a table',
      DEF: [{ ALT: () => this.CONSUME(K.DUAL) && undefined }, { ALT: () => this.SUBRULE(this.tableReference) }],
    });
  });

  private tableReference = this.RULE('tableReference', (): TableReference => {
    const table = this.SUBRULE(this.tableName);
    const alias = this.OPTION(() => {
      this.OPTION2(() => this.CONSUME(K.AS));
      return this.SUBRULE(this.name);
    });
    return { ...table, alias };
  });

  private rowChoice = this.RULE('rowChoice', (): RowChoice => {
    const where = this.OPTION(() => this.CONSUME(K.WHERE) && this.SUBRULE(this.expression));
    const orderBy = this.OPTION2(() => {
      this.CONSUME(K.ORDER);
      this.CONSUME(K.BY);
      return this.commaList(() => this.SUBRULE(this.ordering));
    });
    return { where, orderBy: orderBy ?? [], limit: this.OPTION3(() => this.SUBRULE(this.limit)) };
  });

  private ordering = this.RULE('ordering', (): Ordering => {
    const expression = this.SUBRULE(this.expression);
    const direction = this.OPTION(() =>
      this.OR([{ ALT: () => this.CONSUME(K.ASC) }, { ALT: () => this.CONSUME(K.DESC) }]),
    );
    return { expression, descending: direction?.tokenType === K.DESC };
  });

  private limit = this.RULE('limit', (): RowChoice['limit'] => {
    this.CONSUME(K.LIMIT);
    const first = this.SUBRULE(this.count);
    // Only a SELECT can skip rows.
    const maySkip = (): boolean => !/^(UPDATE|DELETE)$/i.test(this.input[0].image);
    return this.OR([
      { GATE: maySkip, ALT: () => this.CONSUME(T.Comma) && { skip: first, count: this.SUBRULE2(this.count) } },
      { GATE: maySkip, ALT: () => this.CONSUME(K.OFFSET) && { skip: this.SUBRULE3(this.count), count: first } },
      { ALT: () => ({ skip: 0, count: first }) },
    ]);
  });

  protected insert = this.RULE('insert', (): Insert => {
    this.CONSUME(K.INSERT);
    this.OPTION(() => this.CONSUME(K.INTO));
    const table = this.SUBRULE(this.tableName);
    const listed = this.OPTION2(() => this.bracketedList(() => this.SUBRULE(this.columnPath)));
    const columns = listed ?? [];
    return this.OR<Insert>([
      { ALT: () => ({ kind: 'insert', table, columns, source: this.SUBRULE(this.values) }) },
      { ALT: () => ({ kind: 'insert', table, columns, source: this.SUBRULE(this.select) }) },
      {
        GATE: () => !listed,
        ALT: () => {
          const assignments = this.SUBRULE(this.assignments);
          return this.ACTION(() => ({
            kind: 'insert',
            table,
            columns: assignments.map(({ column }) => column),
            source: { kind: 'values', rows: [assignments.map(({ value }) => value)] },
          }));
        },
      },
    ]);
  });

  private values = this.RULE('values', (): Insert['source'] => {
    this.CONSUME(K.VALUES);
    return { kind: 'values', rows: this.commaList(() => this.SUBRULE(this.valueRow)) };
  });

  private valueRow = this.RULE('valueRow', (): ValueOrDefault[] => this.bracketedList(() => this.SUBRULE(this.value)));

  protected value = this.RULE(
    'value',
    (): ValueOrDefault =>
      this.OR<ValueOrDefault>({
        ERR_MSG: 'an expression or DEFAULT',
        DEF: [
          { ALT: () => this.CONSUME(K.DEFAULT) && { kind: 'default' } },
          { ALT: () => this.SUBRULE(this.expression) },
        ],
      }),
  );

  private assignments = this.RULE('assignments', (): Assignment[] => {
    this.CONSUME(K.SET);
    return this.commaList(() => {
      const column = this.SUBRULE(this.columnPath);
      this.CONSUME(T.Equals);
      return { column, value: this.SUBRULE(this.value) };
    });
  });

  protected update = this.RULE('update', (): Update => {
    this.CONSUME(K.UPDATE);
    const table = this.SUBRULE(this.tableReference);
    return { kind: 'update', table, assignments: this.SUBRULE(this.assignments), ...this.SUBRULE(this.rowChoice) };
  });

  protected delete = this.RULE('delete', (): Delete => {
    this.CONSUME(K.DELETE);
    this.CONSUME(K.FROM);
    return { kind: 'delete', table: this.SUBRULE(this.tableName), ...this.SUBRULE(this.rowChoice) };
  });
}
