import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

const url = (path) => new URL(`../fixtures/${path}`, import.meta.url);

export const namesIn = (folder, suffix) =>
  readdirSync(url(folder))
    .filter((file) => file.endsWith(suffix))
    .map((file) => file.slice(0, -suffix.length));
export const fixtureText = (path) => readFileSync(url(path), 'utf8');
export const fixtureBytes = (path) => new Uint8Array(gunzipSync(readFileSync(url(path))));
export const fixtureJson = (path) => JSON.parse(new TextDecoder().decode(fixtureBytes(path)));
