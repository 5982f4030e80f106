import { expect, it } from 'vitest';
import { peekGrants } from '../privileges/peek';
import { startSession } from '../testing/session';
import { loadGrants } from './load';

const SECRET = '*0123456789ABCDEF0123456789ABCDEF01234567';
const LINES = [
  'GRANT `reader` TO `app`@`10.0.%`',
  `GRANT USAGE ON *.* TO \`app\`@\`10.0.%\` IDENTIFIED VIA mysql_native_password USING '${SECRET}' OR unix_socket REQUIRE SSL WITH GRANT OPTION MAX_USER_CONNECTIONS 5 MAX_STATEMENT_TIME 1.000000`,
  'GRANT SELECT, INSERT ON `shop\\_eu`.* TO `app`@`10.0.%`',
  'GRANT SELECT (`id`), UPDATE ON `hr`.`staff` TO `app`@`10.0.%`',
  'SET DEFAULT ROLE `reader` FOR `app`@`10.0.%`',
];
const TABLE =
  'CREATE TABLE `staff` (\n  `id` int(11) NOT NULL,\n  `pay` decimal(9,2) DEFAULT NULL,\n  PRIMARY KEY (`id`),\n  CONSTRAINT `f` FOREIGN KEY (`id`) REFERENCES `p` (`id`)\n) ENGINE=MyISAM';
const VIEW =
  'CREATE ALGORITHM=UNDEFINED DEFINER=`root`@`localhost` SQL SECURITY DEFINER VIEW `hr`.`v` AS select `hr`.`staff`.`pay` AS `p` from `hr`.`staff` group by 1';
const RULE = '+------+';

function load(text: string) {
  const session = startSession();
  const report = loadGrants(session.server, text);
  const grantsFor = (name: string) => session.run(`SHOW GRANTS FOR ${name}`).flat();
  return { ...session, ...report, grantsFor };
}

it.each([
  ['a script', [...LINES, TABLE, VIEW].join(';\n')],
  ['colours', [...LINES, TABLE, VIEW].join(';\n').replace(/GRANT|CREATE/g, '\x1b[1;34m$&\x1b[0m')],
  [
    'boxes',
    [
      'MariaDB [(none)]> SHOW GRANTS FOR app;',
      RULE,
      '| Grants for app@10.0.% |',
      RULE,
      ...LINES.map((line) => `| ${line}  |`),
      RULE,
      '5 rows in set (0.001 sec)',
      '',
      RULE,
      '| Table | Create Table |',
      RULE,
      `| staff | ${TABLE} |`,
      RULE,
      `| v    | ${VIEW} | utf8mb4     | utf8mb4_general_ci |`,
      RULE,
    ].join('\r\n'),
  ],
  [
    'batch output',
    [
      'Grants for app@10.0.%',
      ...LINES.map((line) => line.replace('\\', '\\\\')),
      'Table\tCreate Table',
      `staff\t${TABLE.replaceAll('\n', '\\n')}`,
      `v\t${VIEW}\tutf8mb4\tutf8mb4_general_ci`,
    ].join('\n'),
  ],
  [
    'vertical output',
    [
      ...LINES.map((line) => `Grants for app@10.0.%: ${line}`),
      `       Table: staff\nCreate Table: ${TABLE}`,
      `  View: v\n Create View: ${VIEW}\ncharacter_set_client: utf8mb4`,
    ]
      .map((row, i) => `****** ${i + 1}. row ******\n${row}`)
      .join('\n'),
  ],
])('reads %s', (_, text) => {
  const { server, run, accounts, problems, grantsFor } = load(text);
  expect({ accounts, problems }).toEqual({ accounts: [{ user: 'app', host: '10.0.%' }], problems: [] });
  expect(grantsFor("app@'10.0.%'")).toEqual(LINES.with(1, 'GRANT USAGE ON *.* TO `app`@`10.0.%` WITH GRANT OPTION'));
  expect(
    run("SELECT TABLE_NAME, COLUMN_NAME FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = 'hr'").join(' '),
  ).toBe('staff,id staff,pay v,p');
  expect(run("SHOW DATABASES LIKE 'shop%'")).toEqual([['shop_eu']]);
  expect(Buffer.from(server.memory.buffer).includes(SECRET)).toBe(false);
});

it("reads MySQL's roles, and reports what it skips without quoting it", () => {
  const { server, accounts, problems, grantsFor } = load(
    [
      'GRANT SELECT ON `d`.* TO `r`@`%`',
      'GRANT RELOAD, CREATE ROLE ON *.* TO `u`@`%`',
      'GRANT BACKUP_ADMIN,XA_RECOVER_ADMIN ON *.* TO `u`@`%`',
      'GRANT `r`@`%`,`q`@`%` TO `u`@`%`',
      'GRANT EXECUTE ON PROCEDURE `d`.`p` TO `u`@`%`',
      "GRANT PROXY ON ''@'' TO 'u'@'%'",
      `GRANT SELECT ON d.* TO u IDENTIFED BY '${SECRET}'`,
      `CREATE USER 'w'@'%' IDENTIFIED WITH 'caching_sha2_password' AS '${SECRET}' REQUIRE NONE PASSWORD EXPIRE DEFAULT ACCOUNT UNLOCK`,
    ].join('\n'),
  );
  expect(accounts.map(({ user }) => user)).toEqual(['u', 'w']);
  expect(grantsFor('u')).toEqual(['GRANT `r` TO `u`@`%`', 'GRANT `q` TO `u`@`%`', 'GRANT RELOAD ON *.* TO `u`@`%`']);
  expect(peekGrants(server).cache).toContainEqual(expect.objectContaining({ grantee: 'r', database: 'd', bits: 1n }));
  expect(problems.map(({ line }) => line)).toEqual([2, 3, 5, 6, 7]);
  expect(JSON.stringify(problems)).not.toContain(SECRET.slice(0, 8));
});

it('refuses more statements than it can load in reasonable time', () => {
  const { accounts, problems } = load('GRANT USAGE ON *.* TO a@b\n'.repeat(10_001));
  expect([accounts, problems]).toEqual([[], [{ line: 10_001, message: expect.stringContaining('over 10,000') }]]);
}, 60_000);
