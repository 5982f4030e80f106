// Runs before anything is built, and so is plain JavaScript.
//
// To install from git, npm prepares a temporary clone by running `npm install` in it, and passes --global on. That
// leaves a link to the clone where the package is about to be unpacked, and the clone is then deleted. Putting an
// empty folder back in the link's place lets the install finish.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const { npm_config_global: isGlobal, npm_config_global_prefix: prefix = '' } = process.env;
const clone = realpathSync('.');
const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'latchwork');
const isTemporary = isGlobal === 'true' && clone.includes('git-clone');

if (isTemporary && existsSync(place) && lstatSync(place).isSymbolicLink() && realpathSync(place) === clone) {
  unlinkSync(place);
  mkdirSync(place);
}
