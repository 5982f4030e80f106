export interface ServerOptions {
  host?: string;
  database?: string;
  user?: string;
  password?: string;
  socket?: string;
  owner?: string;
  port?: number;
}

export type ServerStatement =
  | {
      kind: 'create-server';
      name: string;
      wrapper: string;
      options: ServerOptions;
      orReplace: boolean;
      ifNotExists: boolean;
    }
  | { kind: 'alter-server'; name: string; options: ServerOptions }
  | { kind: 'drop-server'; name: string; ifExists: boolean };
