export interface Warning {
  level: 'Note' | 'Warning' | 'Error';
  code: number;
  message: string;
}

export interface Failure {
  code: number;
  sqlstate: string;
  message: string;
  /** Where in the statement's text a syntax error or an unsupported feature lies. */
  offset?: number;
}

/** What a statement answers: rows, a count or an error. A connection command that works answers nothing. */
export interface Answer {
  columns?: string[];
  rows?: (string | null)[][];
  affectedRows?: number;
  error?: Failure;
  warnings?: Warning[];
}
