import { EOF } from 'chevrotain';
import type { IntervalUnit } from '../../time/interval';
import type { Account, AlterEvent, CreateEvent, EventStatus, ScheduleClause } from '../event-tree';
import { ParseError } from '../parse-error';
import { DefinitionGrammar } from './definitions';
import * as T from './tokens';
import { K } from './tokens';

/** CREATE EVENT and ALTER EVENT, from their second word on. */
export class EventGrammar extends DefinitionGrammar {
  protected createEvent = this.RULE('createEvent', (orReplace: boolean, definer?: Account): CreateEvent => {
    this.CONSUME(K.EVENT);
    return {
      kind: 'create-event',
      orReplace,
      definer,
      ifNotExists: this.SUBRULE(this.ifNotExists),
      event: this.SUBRULE(this.tableName),
      schedule: this.SUBRULE(this.schedule),
      preserve: this.OPTION3(() => this.SUBRULE(this.completion)),
      status: this.OPTION4(() => this.SUBRULE(this.status)),
      comment: this.OPTION5(() => this.CONSUME(K.COMMENT) && this.SUBRULE(this.text)),
      body: this.SUBRULE(this.body),
    };
  });

  protected alterEvent = this.RULE('alterEvent', (): AlterEvent => {
    const definer = this.OPTION(() => this.SUBRULE(this.definer));
    this.CONSUME(K.EVENT);
    const event = this.SUBRULE(this.tableName);
    const clauses = {
      schedule: this.OPTION2({
        GATE: () => this.LA(2).tokenType === K.SCHEDULE,
        DEF: () => this.SUBRULE(this.schedule),
      }),
      preserve: this.OPTION3(() => this.SUBRULE(this.completion)),
      renameTo: this.OPTION4(() => this.CONSUME(K.RENAME) && this.CONSUME(K.TO) && this.SUBRULE2(this.tableName)),
      status: this.OPTION5(() => this.SUBRULE(this.status)),
      comment: this.OPTION6(() => this.CONSUME(K.COMMENT) && this.SUBRULE(this.text)),
      body: this.OPTION7(() => this.SUBRULE(this.body)),
    };
    this.ACTION(() => {
      if (Object.values(clauses).every((clause) => clause === undefined)) this.expect('something to alter');
    });
    return { kind: 'alter-event', definer, event, ...clauses };
  });

  protected definer = this.RULE('definer', (): Account | undefined => {
    this.CONSUME(K.DEFINER);
    this.CONSUME(T.Equals);
    return this.OR({
      ERR_MSG: 'an account',
      DEF: [
        {
          ALT: () => {
            this.CONSUME(K.CURRENT_USER);
            this.OPTION(() => this.CONSUME(T.Open) && this.CONSUME(T.Close));
            return undefined;
          },
        },
        {
          ALT: () => {
            const user = this.SUBRULE(this.label);
            const host = this.OPTION2(() => this.SUBRULE(this.atName)) ?? '%';
            return this.ACTION(() => ({ user, host: host.toLowerCase() }));
          },
        },
      ],
    });
  });

  private schedule = this.RULE('schedule', (): ScheduleClause => {
    this.CONSUME(K.ON);
    this.CONSUME(K.SCHEDULE);
    return this.OR<ScheduleClause>([
      { ALT: () => this.CONSUME(K.AT) && { kind: 'at', at: this.SUBRULE(this.expression) } },
      {
        ALT: () =>
          this.CONSUME(K.EVERY) && {
            kind: 'every',
            amount: this.SUBRULE2(this.expression),
            unit: this.CONSUME(T.Unit).image.toUpperCase() as IntervalUnit,
            starts: this.OPTION(() => this.CONSUME(K.STARTS) && this.SUBRULE3(this.expression)),
            ends: this.OPTION2(() => this.CONSUME(K.ENDS) && this.SUBRULE4(this.expression)),
          },
      },
    ]);
  });

  private completion = this.RULE('completion', (): boolean => {
    this.CONSUME(K.ON);
    this.CONSUME(K.COMPLETION);
    const negated = this.OPTION(() => this.CONSUME(K.NOT));
    this.CONSUME(K.PRESERVE);
    return !negated;
  });

  private status = this.RULE(
    'status',
    (): EventStatus =>
      this.OR<EventStatus>([
        { ALT: () => this.CONSUME(K.ENABLE) && 'ENABLED' },
        {
          ALT: () => {
            this.CONSUME(K.DISABLE);
            return this.OPTION(() => this.CONSUME(K.ON) && this.CONSUME(K.SLAVE)) ? 'SLAVESIDE_DISABLED' : 'DISABLED';
          },
        },
      ]),
  );

  /** The rest of the text, unparsed. A block must at least end, or a forgotten END would swallow a whole script. */
  private body = this.RULE('body', (): string => {
    this.CONSUME(K.DO);
    return this.ACTION(() => {
      const first = this.LA(1);
      const atEnd = (): boolean =>
        this.LA(1).tokenType === EOF || (this.LA(1).tokenType === T.Semicolon && this.LA(2).tokenType === EOF);
      if (atEnd()) this.expect('a statement');
      const isBlock = /^BEGIN$/i.test(this.LA(this.LA(2).image === ':' ? 3 : 1).image);
      while (!atEnd()) this.SKIP_TOKEN();
      if (isBlock && this.LA(0).tokenType !== K.END && this.LA(-1).tokenType !== K.END) this.expect('END');
      return this.source.slice(first.startOffset, this.nextOffset()).trimEnd();
    });
  });

  private nextOffset(): number {
    return this.LA(1).tokenType === EOF ? this.source.trimEnd().length : this.LA(1).startOffset;
  }

  private expect(what: string): never {
    throw new ParseError('syntax', what, this.nextOffset());
  }
}
