import type { ServerOptions, ServerStatement } from '../server-tree';
import { EventGrammar } from './events';
import * as T from './tokens';
import { K } from './tokens';

/** CREATE, ALTER and DROP SERVER, from the word SERVER on. */
export class ServerGrammar extends EventGrammar {
  protected createServer = this.RULE('createServer', (orReplace: boolean): ServerStatement => {
    this.CONSUME(K.SERVER);
    const ifNotExists = this.SUBRULE(this.ifNotExists);
    const name = this.SUBRULE(this.label);
    this.CONSUME(K.FOREIGN);
    this.CONSUME(K.DATA);
    this.CONSUME(K.WRAPPER);
    const wrapper = this.SUBRULE2(this.label);
    return { kind: 'create-server', name, wrapper, options: this.SUBRULE(this.serverOptions), orReplace, ifNotExists };
  });

  protected alterServer = this.RULE('alterServer', (): ServerStatement => {
    this.CONSUME(K.SERVER);
    return { kind: 'alter-server', name: this.SUBRULE(this.label), options: this.SUBRULE(this.serverOptions) };
  });

  protected dropServer = this.RULE('dropServer', (): ServerStatement => {
    this.CONSUME(K.SERVER);
    return { kind: 'drop-server', ifExists: this.SUBRULE(this.ifExists), name: this.SUBRULE(this.label) };
  });

  private serverOptions = this.RULE('serverOptions', (): ServerOptions => {
    this.CONSUME(K.OPTIONS);
    this.CONSUME(T.Open);
    const options = this.commaList(() =>
      this.OR<ServerOptions>([
        { ALT: () => this.CONSUME(K.HOST) && { host: this.SUBRULE(this.text) } },
        { ALT: () => this.CONSUME(K.DATABASE) && { database: this.SUBRULE2(this.text) } },
        { ALT: () => this.CONSUME(K.USER) && { user: this.SUBRULE3(this.text) } },
        { ALT: () => this.CONSUME(K.PASSWORD) && { password: this.SUBRULE4(this.text) } },
        { ALT: () => this.CONSUME(K.SOCKET) && { socket: this.SUBRULE5(this.text) } },
        { ALT: () => this.CONSUME(K.OWNER) && { owner: this.SUBRULE6(this.text) } },
        { ALT: () => this.CONSUME(K.PORT) && { port: this.SUBRULE(this.count) } },
      ]),
    );
    this.CONSUME(T.Close);
    return Object.assign({}, ...options);
  });
}
