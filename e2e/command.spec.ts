// The command as a user gets it: packed, and installed outside the checkout.
import { execSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fixtureBytes, fixtureJson } from '../engine/files/testing/fixtures';
import { expect, test } from './support/lab';

test.describe.configure({ mode: 'default' });

let home = '';
const command = () => join(home, 'node_modules/latchwork/dist/cli/latchwork.js');
const latchwork = (args, input) =>
  spawnSync(process.execPath, [command(), ...args], {
    cwd: home,
    input,
    encoding: 'utf8',
    env: { ...process.env, FORCE_COLOR: undefined },
  });

test.beforeAll(() => {
  home = mkdtempSync(join(tmpdir(), 'latchwork-'));
  writeFileSync(join(home, 'package.json'), '{}');
  const npm = (args) => execSync(`npm ${args} --ignore-scripts --silent`, { cwd: home, encoding: 'utf8' }).trim();
  npm(
    `install --offline --no-audit ./${npm(`pack "${resolve('.')}"`)
      .split('\n')
      .at(-1)}`,
  );
});

test.afterAll(() => rmSync(home, { recursive: true }));

test('it serves the app', async ({ lab }) => {
  const server = spawn(process.execPath, [command(), '--port', '0'], { cwd: home });
  try {
    const [line] = await once(server.stdout, 'data');
    await lab.open(/http:\/\/127\.0\.0\.1:\d+\//.exec(line)[0]);
    await expect(lab.button('Insert 45')).toBeVisible();
  } finally {
    server.kill();
  }
});

test('it runs SQL and shows pages', () => {
  const script =
    'CREATE DATABASE d; CREATE TABLE d.t (id INT PRIMARY KEY); USE d; INSERT INTO t SELECT seq FROM seq_1_to_900';
  const { status, stdout } = latchwork(['sql', '-', '--pages', 'd.t'], script);
  expect(status).toBe(0);
  expect(stdout).toMatch(/\| PRIMARY +\| +3 \| +2 \| +3 \| +900 \|/);
});

test('it inspects a file, and its status says whether anything is wrong', () => {
  const bytes = fixtureBytes('ibd/freed-pages.ibd.gz');
  const sound = latchwork(['inspect', '-', '--json'], bytes);
  expect([sound.status, JSON.parse(sound.stdout)]).toMatchObject([0, fixtureJson('ibd/freed-pages.pages.json.gz')]);
  expect(latchwork(['inspect', '-', '--page', '3'], bytes).stdout).toMatch(
    /Checksum: full_crc32\nValidation: passes\nPAGE HEADER/,
  );
  bytes[3 * 16384 + 55] ^= 1;
  expect(latchwork(['inspect', '-'], bytes)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Page 3: Its checksum.*\nPage 3: Check 7/),
  });
});

test('it tells a failing schedule in words', () => {
  const { status, stdout } = latchwork(['explore', 'mutex', '--fault', 'no-recheck']);
  expect([status, latchwork(['explore', 'mutex']).status]).toEqual([1, 0]);
  expect(stdout).toMatch(/^lost-wakeup[\s\S]*read-waiters +Thread 0 reads the waiters flag as 0/);
});

test('unusable input gets one line and status 2', () => {
  const calls = [
    ['inspect', 'missing.ibd'],
    ['inspect', 'package.json'],
    ['sql', '.'],
    ['sql', '-', '--page-size', '5k'],
    ['frobnicate'],
    ['explore', 'mutex', '--fault', 'broadcast'],
    ['explore', 'mutex', '--threads', '17'],
    ['--port', 'x'],
  ];
  for (const args of calls)
    expect(latchwork(args, '')).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/^.+\n$/) });
});

test('it stresses the server on real threads, and refuses too many', () => {
  const run = latchwork(['stress', '--threads', '4', '--seconds', '2', '--json']);
  const { violations, operations, rows } = JSON.parse(run.stdout);
  expect(violations).toEqual([]);
  expect(run.status).toBe(0);
  expect(Math.min(operations, rows)).toBeGreaterThan(0);

  const refused = latchwork(['stress', '--threads', '17']);
  expect(refused.status).toBe(2);
  expect(refused.stderr).toContain('from 1 to 16');
});
