/** A condition with MariaDB's own code, state and words: thrown as an error, or listed as a warning or a note. */
export class SqlError extends Error {
  constructor(
    readonly code: number,
    readonly sqlstate: string,
    message: string,
    /** Where in the statement's text the cause lies. */
    readonly offset?: number,
  ) {
    super(withoutWideCharacters(message).replace(/[^\t\n\r\P{Cc}]/gu, escapeControl));
  }
}

function escapeControl(control: string): string {
  return `\\${control.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}

/** MariaDB's messages and column headings have no room for characters of four bytes. */
export function withoutWideCharacters(text: string): string {
  return text.replace(/[\u{10000}-\u{10ffff}]/gu, '?');
}

/** A column of one row that a statement is writing. */
export interface Cell {
  database: string;
  table: string;
  column: string;
  row: number;
}

const clip = (text: string, length = 128): string => (text.length > length ? `${text.slice(0, length - 3)}...` : text);

function condition<Details extends unknown[]>(
  code: number,
  sqlstate: string,
  message: (...details: Details) => string,
): (...details: Details) => SqlError {
  return (...details) => new SqlError(code, sqlstate, message(...details));
}

/** Without an offset of its own, the feature is placed at the start of the statement. */
export function unsupported(feature: string, offset = 0): SqlError {
  return new SqlError(1235, '42000', `Latchwork does not support ${feature}`, offset);
}

const PAST_AND_NOT_PRESERVED = 'Event execution time is in the past and ON COMPLETION NOT PRESERVE is set.';

// biome-ignore format: a table, one condition a line
export const errors = {
  // Databases and connections
  databaseExists: condition(1007, 'HY000', (name: string) => `Can't create database '${name}'; database exists`),
  noDatabaseToDrop: condition(1008, 'HY000', (name: string) => `Can't drop database '${name}'; database doesn't exist`),
  databaseDenied: condition(1044, '42000', (account: string, name: string) => `Access denied for user ${account} to database '${name}'`),
  accountDenied: condition(1045, '28000', (account: string, password?: boolean) => `Access denied for user ${account} (using password: ${password ? 'YES' : 'NO'})`),
  noDatabaseChosen: condition(1046, '3D000', () => 'No database selected'),
  unknownDatabase: condition(1049, '42000', (name: string) => `Unknown database '${name}'`),
  badDatabaseName: condition(1102, '42000', (name: string) => `Incorrect database name '${clip(name, 100)}'`),
  connection: condition(2000, 'HY000', (problem: string) => problem),

  // Names
  tableExists: condition(1050, '42S01', (name: string) => `Table '${name}' already exists`),
  unknownTable: condition(1051, '42S02', (names: string) => `Unknown table '${clip(names, 100)}'`),
  ambiguousColumn: condition(1052, '23000', (name: string, clause: string) => `Column '${name}' in ${clause} is ambiguous`),
  unknownColumn: condition(1054, '42S22', (name: string, clause: string) => `Unknown column '${name}' in '${clause}'`),
  nameTooLong: condition(1059, '42000', (name: string) => `Identifier name '${clip(name, 100)}' is too long`),
  tableNamedTwice: condition(1066, '42000', (name: string) => `Not unique table/alias: '${name}'`),
  noTablesUsed: condition(1096, 'HY000', () => 'No tables used'),
  badTableName: condition(1103, '42000', (name: string) => `Incorrect table name '${clip(name, 100)}'`),
  unknownTableIn: condition(1109, '42S02', (name: string, clause: string) => `Unknown table '${name}' in ${clause}`),
  noSuchTable: condition(1146, '42S02', (database: string, name: string) => `Table '${database}.${name}' doesn't exist`),
  badColumnName: condition(1166, '42000', (name: string) => `Incorrect column name '${name}'`),
  spacesRemoved: condition(1466, 'HY000', (name: string) => `Leading spaces are removed from name '${name}'`),

  // Definitions
  duplicateColumn: condition(1060, '42S21', (name: string) => `Duplicate column name '${name}'`),
  duplicateKeyName: condition(1061, '42000', (name: string) => `Duplicate key name '${name}'`),
  badColumnSpecifier: condition(1063, '42000', (name: string) => `Incorrect column specifier for column '${name}'`),
  invalidDefault: condition(1067, '42000', (name: string) => `Invalid default value for '${name}'`),
  multiplePrimaryKeys: condition(1068, '42000', () => 'Multiple primary key defined'),
  tooManyKeys: condition(1069, '42000', (most: number) => `Too many keys specified; max ${most} keys allowed`),
  tooManyKeyParts: condition(1070, '42000', (most: number) => `Too many key parts specified; max ${most} parts allowed`),
  keyTooLong: condition(1071, '42000', (most: number) => `Specified key was too long; max key length is ${most} bytes`),
  unknownKeyColumn: condition(1072, '42000', (name: string) => `Key column '${name}' doesn't exist in table`),
  columnTooLong: condition(1074, '42000', (name: string, most: number) => `Column length too big for column '${name}' (max = ${most}); use BLOB or TEXT instead`),
  badAutoColumn: condition(1075, '42000', () => 'Incorrect table definition; there can be only one auto column and it must be defined as a key'),
  noKeyToDrop: condition(1091, '42000', (name: string) => `Can't DROP INDEX \`${name}\`; check that it exists`),
  noColumns: condition(1113, '42000', () => 'A table must have at least 1 column'),
  unknownCharset: condition(1115, '42000', (name: string) => `Unknown character set: '${name}'`),
  tooManyColumns: condition(1117, 'HY000', () => 'Too many columns'),
  rowTooLarge: condition(1118, '42000', (detail: string) => `Row size too large${detail}`),
  collationMismatch: condition(1253, '42000', (collation: string, charset: string) => `COLLATION '${collation}' is not valid for CHARACTER SET '${charset}'`),
  unknownCollation: condition(1273, 'HY000', (name: string) => `Unknown collation: '${name}'`),
  badKeyName: condition(1280, '42000', (name: string) => `Incorrect index name '${name}'`),
  primaryKeyNamed: condition(1280, '42000', (name: string) => `Name '${name}' ignored for PRIMARY key.`),
  unknownEngine: condition(1286, '42000', (name: string) => `Unknown storage engine '${name}'`),
  displayTooWide: condition(1439, '42000', (name: string) => `Display width out of range for '${name}' (max = 255)`),
  keyColumnTooLong: condition(1709, 'HY000', (most: number) => `Index column size too large. The maximum column size is ${most} bytes`),
  duplicateIndex: condition(1831, 'HY000', (name: string) => `Duplicate index \`${name}\`. This is deprecated and will be disallowed in a future release`),

  // Writing rows
  counterExhausted: condition(167, '22003', ({ column, row }: Cell) => `Out of range value for column '${column}' at row ${row}`),
  badSequence: condition(1030, 'HY000', () => 'Got error 140 "Wrong create options" from storage engine SEQUENCE'),
  sequenceReadOnly: condition(1031, 'HY000', (table: string) => `Storage engine SEQUENCE of the table ${table} doesn't have this option`),
  tooMuchHeld: condition(1038, 'HY001', (most: string) => `Out of memory: Latchwork sorts or returns at most ${most}. Narrow the WHERE or add a LIMIT`),
  cannotBeNull: condition(1048, '23000', (name: string) => `Column '${name}' cannot be null`),
  duplicateEntry: condition(1062, '23000', (entry: string, key: string) => `Duplicate entry '${clip(entry, 64)}' for key '${key}'`),
  columnNamedTwice: condition(1110, '42000', (name: string) => `Column '${name}' specified twice`),
  poolFull: condition(1114, 'HY000', (size: string) => `The buffer pool is full: Latchwork keeps every page in its ${size} of memory. Drop a table or delete rows`),
  valueCount: condition(1136, '21S01', (row: number) => `Column count doesn't match value count at row ${row}`),
  outOfRange: condition(1264, '22003', ({ column, row }: Cell) => `Out of range value for column '${column}' at row ${row}`),
  dataTruncated: condition(1265, '01000', ({ column, row }: Cell) => `Data truncated for column '${column}' at row ${row}`),
  badTimeFor: condition(1292, '22007', (value: string, cell: Cell) => incorrectValue('datetime', value, cell)),
  noDefault: condition(1364, 'HY000', (name: string) => `Field '${name}' doesn't have a default value`),
  badValueFor: condition(1366, '22007', incorrectValue),
  dataTooLong: condition(1406, '22001', ({ column, row }: Cell) => `Data too long for column '${column}' at row ${row}`),
  corruptIndex: condition(1712, 'HY000', (detail: string) => `An index is corrupted: ${detail}`),

  // Events
  schedulerOff: condition(1105, 'HY000', () => 'Event scheduler is switched off, use SET GLOBAL event_scheduler=ON to enable it.'),
  queueFull: condition(1114, 'HY000', (most: number) => `The event queue is full: Latchwork has room for ${most} enabled events. Drop or disable one`),
  wrongUsage: condition(1221, 'HY000', (a: string, b: string) => `Incorrect usage of ${a} and ${b}`),
  notYet: condition(1235, '42000', (feature: string) => `This version of MariaDB doesn't yet support '${feature}'`),
  preventedBy: condition(1290, 'HY000', (option: string) => `The MariaDB server is running with the ${option} option so it cannot execute this statement`),
  noEventToDrop: condition(1305, '42000', (name: string) => `Event ${name} does not exist`),
  notInBody: condition(1314, '0A000', (statement: string) => `${statement} is not allowed in stored procedures`),
  systemTablesDamaged: condition(1408, 'HY000', () => 'Event Scheduler: An error occurred when initializing system tables. Disabling the Event Scheduler.'),
  noDefiner: condition(1449, 'HY000', (account: string) => `The user specified as a definer (${account}) does not exist`),
  badRoutineName: condition(1458, '42000', (name: string) => `Incorrect routine name '${name}'`),
  wrongValue: condition(1525, 'HY000', (clause: string, value: string) => `Incorrect ${clause} value: '${clip(value)}'`),
  eventExists: condition(1537, 'HY000', (name: string) => `Event '${name}' already exists`),
  unknownEvent: condition(1539, 'HY000', (name: string) => `Unknown event '${name}'`),
  badEventInterval: condition(1542, 'HY000', () => 'INTERVAL is either not positive or too big'),
  badEventEnd: condition(1543, 'HY000', () => 'ENDS is either invalid or before STARTS'),
  eventDisabled: condition(1544, 'HY000', () => 'Event execution time is in the past. Event has been disabled'),
  sameEventName: condition(1551, 'HY000', () => 'Same old and new event name'),
  eventRecursion: condition(1576, 'HY000', () => 'Recursion of EVENT DDL statements is forbidden when body is present'),
  schedulerUnavailable: condition(1577, 'HY000', () => 'Cannot proceed, because event scheduler is disabled'),
  eventVanished: condition(1588, 'HY000', () => `${PAST_AND_NOT_PRESERVED} The event was dropped immediately after creation`),
  eventNotAltered: condition(1589, 'HY000', () => `${PAST_AND_NOT_PRESERVED} The event was not changed. Specify a time in the future`),
  cannotLoad: condition(1728, 'HY000', (table: string) => `Cannot load from mysql.${table}. The table is probably corrupted`),

  // Privileges
  noSuchUser: condition(1133, '28000', () => "Can't find any matching row in the user table"),
  noGrant: condition(1141, '42000', (user: string, host: string) => `There is no such grant defined for user '${user}' on host '${host}'`),
  tableDenied: condition(1142, '42000', (command: string, account: string, database: string, table: string) => `${clip(command, 100)} command denied to user ${account} for table \`${database}\`.\`${table}\``),
  columnDenied: condition(1143, '42000', (command: string, account: string, column: string, table: string) => `${command} command denied to user ${account} for column '${column}' in table '${table}'`),
  illegalGrant: condition(1144, '42000', () => 'Illegal GRANT/REVOKE command; please consult the manual to see which privileges can be used'),
  noTableGrant: condition(1147, '42000', (user: string, host: string, table: string) => `There is no such grant defined for user '${user}' on host '${host}' on table '${table}'`),
  needsPrivilege: condition(1227, '42000', (names: string) => `Access denied; you need (at least one of) the ${names} privilege(s) for this operation`),
  cannotRevokeAll: condition(1269, 'HY000', () => "Can't revoke all privileges for one or more of the requested users"),
  operationFailed: condition(1396, 'HY000', (operation: string, accounts: string) => `Operation ${operation} failed for ${clip(accounts, 256)}`),
  stringTooLong: condition(1470, 'HY000', (value: string, role: string, most: number) => `String '${clip(value, 70)}' is too long for ${role} (should be no longer than ${most})`),
  notRoleAdmin: condition(1698, '28000', (account: string) => `Access denied for user ${account}`),
  invalidRole: condition(1959, 'OP000', (role: string) => `Invalid role specification \`${role}\``),
  roleNotGranted: condition(1959, 'OP000', (account: string, role: string) => `User ${account} has not been granted role \`${role}\``),
  invalidCurrentUser: condition(1960, '0L000', () => 'The current user is invalid'),
  cannotGrantRole: condition(1961, 'HY000', (role: string, account: string) => `Cannot grant role '${role}' to: ${account}`),
  cannotRevokeRole: condition(1962, 'HY000', (role: string, account: string) => `Cannot revoke role '${role}' from: ${account}`),
  userExists: condition(1973, 'HY000', (account: string) => `Can't create user ${account}; it already exists`),
  noUserToDrop: condition(1974, 'HY000', (account: string) => `Can't drop user ${account}; it doesn't exist`),
  roleExists: condition(1975, 'HY000', (role: string) => `Can't create role ${role}; it already exists`),
  noRoleToDrop: condition(1976, 'HY000', (role: string) => `Can't drop role ${role}; it doesn't exist`),

  // Views
  notUpdatable: condition(1288, 'HY000', (view: string, statement: string) => `The target table ${view} of the ${statement} is not updatable`),
  wrongType: condition(1347, 'HY000', (database: string, name: string, type: string) => `'${database}.${name}' is not of type '${type}'`),
  columnNotUpdatable: condition(1348, 'HY000', (name: string) => `Column '${name}' is not updatable`),
  variableInView: condition(1351, 'HY000', () => "View's SELECT contains a variable or parameter"),
  viewColumnCount: condition(1353, 'HY000', () => "View's SELECT and view's field list have different column counts"),
  invalidView: condition(1356, 'HY000', (database: string, name: string) => `View '${database}.${name}' references invalid table(s) or column(s) or function(s) or definer/invoker of view lack rights to use them`),
  noDefaultBeneath: condition(1423, 'HY000', (database: string, name: string) => `Field of view '${database}.${name}' underlying table doesn't have a default value`),
  viewRecursion: condition(1462, 'HY000', (database: string, name: string) => `\`${database}\`.\`${name}\` contains view recursion`),
  notInsertable: condition(1471, 'HY000', (view: string) => `The target table ${view} of the INSERT is not insertable-into`),
  isView: condition(1965, '42S02', (names: string) => `'${names}' is a view`),
  unknownView: condition(4092, '42S02', (names: string) => `Unknown VIEW: '${names}'`),

  // Servers
  writeFailed: condition(1030, 'HY000', () => 'Got error 5 "Input/output error" from storage engine InnoDB'),
  outOfResources: condition(1041, 'HY000', () => 'Out of memory.'),
  serverInUse: condition(1105, 'HY000', () => 'Server connection in use'),
  regionFull: condition(1114, 'HY000', (content: string, bytes: number) => `The memory for ${content} is full: Latchwork has ${bytes / 1024} KiB for them`),
  cannotOpen: condition(1016, 'HY000', (table: string) => `Can't open file: 'mysql.${table}' (errno: 5 "Input/output error")`),
  namesNoServer: condition(1433, 'HY000', (table: string) => `Table '${table}' has no CONNECTION that names a server`),
  needsHostOrSocket: condition(1434, 'HY000', () => "Can't create federated table. Foreign data src error:  either HOST or SOCKET must be set"),
  serverExists: condition(1476, 'HY000', (name: string) => `Cannot create foreign server '${name}' as it already exists`),
  unknownServer: condition(1477, 'HY000', (name: string) => `The foreign server name you are trying to reference does not exist. Data source error:  ${name}`),

  // Expressions and variables
  misplacedAggregate: condition(1111, 'HY000', () => 'Invalid use of group function'),
  unknownVariable: condition(1193, 'HY000', (name: string) => `Unknown system variable '${name}'`),
  sessionVariable: condition(1228, 'HY000', (name: string) => `Variable '${name}' is a SESSION variable and can't be used with SET GLOBAL`),
  globalVariable: condition(1229, 'HY000', (name: string) => `Variable '${name}' is a GLOBAL variable and should be set with SET GLOBAL`),
  badVariableValue: condition(1231, '42000', (name: string, value: string) => `Variable '${name}' can't be set to the value of '${value}'`),
  badVariableType: condition(1232, '42000', (name: string) => `Incorrect argument type to variable '${name}'`),
  variableIs: condition(1238, 'HY000', (name: string, kind: string) => `Variable '${name}' is a ${kind} variable`),
  collationMix: condition(1267, 'HY000', (a: string, b: string, operation: string) => `Illegal mix of collations (${a}) and (${b}) for operation '${operation}'`),
  truncatedValue: condition(1292, '22007', (type: string, value: string) => `Truncated incorrect ${type} value: '${clip(value)}'`),
  badTime: condition(1292, '22007', (value: string) => `Incorrect datetime value: '${clip(value)}'`),
  unknownZone: condition(1298, 'HY000', (name: string) => `Unknown or incorrect time zone: '${name.slice(0, 64)}'`),
  resultTooLong: condition(1301, 'HY000', (name: string, most: number) => `Result of ${name}() was larger than max_allowed_packet (${most}) - truncated`),
  unknownFunction: condition(1305, '42000', (name: string) => `FUNCTION ${name} does not exist`),
  divisionByZero: condition(1365, '22012', () => 'Division by 0'),
  illegalDouble: condition(1367, '22007', (text: string) => `Illegal double '${clip(text)}' value found during parsing`),
  timeOverflow: condition(1441, '22008', () => 'Datetime function: datetime field overflow'),
  operandCount: condition(1582, '42000', (name: string) => `Incorrect parameter count in the call to native function '${name}'`),
  overflow: condition(1690, '22003', (type: string, expression: string) => `${type} value is out of range in '${clip(expression, 256)}'`),
};

function incorrectValue(type: string, value: string, { database, table, column, row }: Cell): string {
  return `Incorrect ${type} value: '${clip(value)}' for column \`${database}\`.\`${table}\`.\`${column}\` at row ${row}`;
}
