import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ServersSession } from '../../../engine/scenes/servers/index';
import { sceneWithoutPasswords } from './passwords';

const withoutPasswords = (text) => sceneWithoutPasswords({ text }).text;

const WITH_SECRETS = [
  'CREATE USER a@h IDENTIFIED BY #, b@h IDENTIFIED BY # REQUIRE SSL',
  "GRANT ALL ON *.* TO 'a'@'h' identified /* why */ by # WITH GRANT OPTION",
  'CREATE USER a IDENTIFIED VIA ed25519 USING PASSWORD(#) OR unix_socket',
  'ALTER USER a IDENTIFIED WITH mysql_native_password AS #',
  "SET PASSWORD FOR 'a'@'h' = PASSWORD(#)",
  'SET PASSWORD = #',
  "CREATE SERVER s FOREIGN DATA WRAPPER mysql OPTIONS (HOST 'h', PASSWORD #, USER 'u')",
  "UPDATE mysql.servers SET `Password` = CONCAT('', #), Host = 'h' WHERE Server_name = 's'",
  "INSERT INTO mysql.servers SET Server_name = 's', Password = #",
  "INSERT INTO mysql.servers (Server_name, Password, Host) VALUES ('s', #, 'h'), ('t', #, 'h')",
  "REPLACE `mysql`.`servers` VALUES ('s', 'h', 'd', 'u', #, 3306, '', 'mysql', '')",
  "INSERT INTO mysql.servers (Server_name, Password) SELECT 's', #",
  'SELECT 1; /*!50001 CREATE USER a IDENTIFIED BY # */;',
  'CREATE EVENT e ON SCHEDULE EVERY 1 DAY DO ALTER SERVER s OPTIONS (PASSWORD #)',
  '-- the password is #\nSELECT 1',
];

test.each(WITH_SECRETS)('%s', (template) => {
  const quoted = fc.tuple(fc.constantFrom("'", '"'), fc.string()).map(([quote, rest]) => {
    const escaped = `tulip${rest}tulip`.replaceAll('\\', '\\\\').replaceAll(quote, quote + quote);
    return quote + escaped + quote;
  });
  const property = fc.property(quoted, (secret) => {
    const cleaned = withoutPasswords(template.replaceAll('#', () => secret));
    expect(cleaned).not.toContain('tulip');
    if (!template.startsWith('--')) expect(cleaned).toBe(template.replaceAll('#', "'***'"));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test.each([
  'CREATE USER a IDENTIFIED BY tulip',
  "CREATE USER a IDENTIFIED BY 'tulip",
  'ALTER SERVER s OPTIONS (PASSWORD tulip)',
  "CREATE TABLE t (id INT) CONNECTION='mysql://u:tulip@h/d/t'",
  `UPDATE mysql.global_priv SET Priv = '{"authentication_string":"tulip"}'`,
])('also in %s', (sql) => expect(withoutPasswords(sql)).not.toContain('tulip'));

test.each([
  "SELECT Password, 'a' FROM mysql.servers WHERE Host = 'h'",
  "INSERT INTO t VALUES (1, 'password', 'x'); -- a note",
  "CREATE SERVER s FOREIGN DATA WRAPPER mysql OPTIONS (HOST 'h', PASSWORD '')",
])('%s is left as it is', (sql) => expect(withoutPasswords(sql)).toBe(sql));

test('a scene still runs without its passwords', () => {
  const { text } = sceneWithoutPasswords({
    text: `CREATE SERVER s FOREIGN DATA WRAPPER mysql OPTIONS (HOST 'h', PASSWORD 'tulip');
      CREATE USER a IDENTIFIED BY PASSWORD '*${'AB'.repeat(20)}';`,
  });
  const session = new ServersSession();
  session.play({ setup: text, faults: [], actions: [] });
  expect(session.frame(0).cache).toMatchObject([{ host: 'h', password: '***' }]);
  expect(text).not.toContain('ABAB');
});
