/** Takes the passwords out of SQL, and leaves statements that run as they did. It errs towards taking out too much. */

const TOKEN =
  /--\s.*|#.*|\/\*(?!M?!)[\s\S]*?\*\/|'(?:[^'\\]|\\[\s\S]|'')*'?|"(?:[^"\\]|\\[\s\S]|"")*"?|`[^`]*`|[\w$\u0080-\uffff]+|\S/g;
const SECRET_NAME = /^`?(\w*password|passwd|authentication_string|identified)`?$/i;
const ENDS_SECRET = /^(where|from|and|require|limit|order|comment|do)$/i;
/** Where the password is in a row that is inserted without a list of columns. */
const SECRET_PLACES = new Map([
  ['servers', 4],
  ['user', 2],
]);
const HASH = /^\*[\da-f]{40}$/i;

const isString = (token: string): boolean => /^['"]/.test(token);
const isComment = (token: string): boolean => /^(--|#|\/\*)/.test(token);
const is = (token: string | undefined, word: string): boolean => token?.toLowerCase() === word;

function blanked(token: string): string {
  const content = isString(token) ? token.slice(1).replace(/['"]$/, '') : token;
  return `'${HASH.test(content) ? `*${'0'.repeat(40)}` : '*'.repeat(Math.min(3, content.length))}'`;
}

/** A password can also lie inside a string: in a connection's URL, or in an account's JSON. */
const withoutInnerSecrets = (literal: string): string =>
  literal.replace(/^(.\w+:\/\/[^:/@]*:).*@/s, '$1***@').replace(/(authentication_string\\?"\s*:\s*\\?")[^"\\]*/g, '$1');

/** The tokens of the comma-separated items in the brackets that open at `start`, and the token after them. */
function itemsAt(tokens: readonly string[], start: number): { items: number[][]; next: number } {
  const items: number[][] = [[]];
  let at = start + 1;
  for (let depth = 1; at < tokens.length && tokens[at] !== ';'; at++) {
    if (tokens[at] === '(') depth++;
    if (tokens[at] === ')' && --depth === 0) break;
    if (tokens[at] === ',' && depth === 1) items.push([]);
    else items[items.length - 1].push(at);
  }
  return { items, next: at + 1 };
}

/** The values that follow a word such as PASSWORD, up to the end of its clause. */
function valuesAfter(tokens: readonly string[], name: number): number[] {
  const found: number[] = [];
  const first = is(tokens[name + 1], 'for') ? tokens.indexOf('=', name) : name + 1;
  for (let at = first, depth = 0; at >= 0 && at < tokens.length; at++) {
    const token = tokens[at];
    if (token === '(') depth++;
    if (token === ';' || (token === ')' && --depth < 0) || (depth === 0 && (token === ',' || ENDS_SECRET.test(token))))
      break;
    // A password typed without its quotes is a syntax error, but the statement is still part of the scene.
    const isBare = /^\w/.test(token) && !is(token, 'password') && /^(by|=)$/i.test(tokens[at - 1]);
    const isBareOption =
      at === name + 1 && /^[,)]$/.test(tokens[at + 1]) && /^\w/.test(token) && isOption(tokens, name);
    if (isString(token) || (isBare && !/^(null|default)$/i.test(token) && tokens[at + 1] !== '(') || isBareOption)
      found.push(at);
  }
  return found;
}

const isOption = (tokens: readonly string[], at: number): boolean =>
  tokens.slice(tokens.lastIndexOf(';', at) + 1, at).some((token) => is(token, 'options'));

/** The values that an INSERT or REPLACE at `start` gives to password columns. */
function insertedSecrets(tokens: readonly string[], start: number): number[] {
  let at = start;
  while (at < tokens.length && !/^(\(|;|values?|select|set)$/i.test(tokens[at])) at++;
  let places = [SECRET_PLACES.get(tokens[at - 1].replaceAll('`', '').toLowerCase()) ?? -1];
  if (tokens[at] === '(') {
    const { items, next } = itemsAt(tokens, at);
    places = items.flatMap(([name], place) => (SECRET_NAME.test(tokens[name] ?? '') ? [place] : []));
    at = next;
  }
  const rows: number[][][] = [];
  if (is(tokens[at], 'select')) rows.push(itemsAt(tokens, at).items);
  while (/^(values?|,)$/i.test(tokens[at] ?? '') && tokens[at + 1] === '(') {
    const { items, next } = itemsAt(tokens, at + 1);
    rows.push(items);
    at = next;
  }
  const values = rows.flatMap((items) => places.flatMap((place) => items[place] ?? []));
  return values.filter((each) => isString(tokens[each]) || /^\d/.test(tokens[each]));
}

function withoutPasswords(sql: string): string {
  const tokens = (sql.match(TOKEN) ?? []).filter((token) => !isComment(token));
  const secrets = new Set(
    tokens.flatMap((token, at) => {
      if (SECRET_NAME.test(token)) return valuesAfter(tokens, at);
      return /^(insert|replace)$/i.test(token) && tokens[at + 1] !== '(' ? insertedSecrets(tokens, at) : [];
    }),
  );
  let at = -1;
  return sql.replace(TOKEN, (token) => {
    if (isComment(token)) return /passw|identified/i.test(token) ? '/* left out */' : token;
    at++;
    if (secrets.has(at)) return blanked(token);
    return isString(token) ? withoutInnerSecrets(token) : token;
  });
}

/** In a scene, all SQL is in fields called `text`. */
export function sceneWithoutPasswords<Scene>(scene: Scene): Scene {
  return JSON.parse(JSON.stringify(scene), (name, value) =>
    name === 'text' && typeof value === 'string' ? withoutPasswords(value) : value,
  );
}
