/** The accounts and roles that hold grants, as a tree, and which of them count for the connection in view. */
import { group } from 'd3-array';
import { ROOT } from '../presets';
import type { ConnectionView, PrivilegesFrame } from '../worker';

export const ROOT_ACCOUNT = `${ROOT}@localhost`;
const PUBLIC = 'PUBLIC';

export interface Holder {
  readonly name: string;
  readonly isRole: boolean;
  readonly depth: number;
  /** A check reads a live one's grants. One that is asleep could be woken by SET ROLE. */
  readonly standing: 'live' | 'asleep' | 'other';
}

export interface RoleLink {
  readonly from: string;
  readonly role: string;
  /** Only the link from an account has a switch, which SET ROLE closes. */
  readonly isClosed: boolean;
  readonly isOn: boolean;
}

export interface Holders {
  /** The connection whose side the picture takes. */
  readonly watched: ConnectionView | undefined;
  /** The account that is checked, which beneath a view may be its definer. */
  readonly subject: string | undefined;
  /** Each is followed by the roles that it holds. */
  readonly list: readonly Holder[];
  readonly links: readonly RoleLink[];
}

export function holdersOf({ state, before, check, lastUser }: PrivilegesFrame, chosen: string): Holders {
  const users = state.connections.filter(({ name }) => name !== ROOT);
  const watched = users.find(({ name }) => name === (lastUser ?? chosen)) ?? users[0];
  const phase = check?.move.connection === ROOT ? undefined : check?.phases.at(-1);
  const subject = phase?.as ?? watched?.account;
  const role = phase?.security === 'DEFINER' && phase.depth > 0 ? null : watched?.role;
  const edges = state.roles.filter(({ from }) => from !== ROOT_ACCOUNT);
  // Roles that hold others come first, so that a role which is held both ways hangs beneath the inner holder.
  const holding = new Set(edges.map(({ from }) => from));
  const held = group(
    edges.toSorted((a, b) => Number(holding.has(b.role)) - Number(holding.has(a.role))),
    ({ from }) => from,
  );

  /** Depth first, each name once, with its depth on the way by which it was first reached. */
  function reach(starts: readonly (string | null | undefined)[]): Map<string, number> {
    const depths = new Map<string, number>();
    const pending = starts.flatMap((name) => (name ? [{ name, depth: 0 }] : [])).reverse();
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { name, depth } = next;
      if (depths.has(name)) continue;
      depths.set(name, depth);
      pending.push(...(held.get(name) ?? []).map((edge) => ({ name: edge.role, depth: depth + 1 })).reverse());
    }
    return depths;
  }

  const grantees = new Set([...state.grants, ...before.grants].map(({ grantee }) => grantee));
  const roles = new Set(state.accounts.flatMap(({ name, isRole }) => (isRole ? name : [])));
  const accounts = state.accounts.flatMap(({ name, isRole }) => (isRole ? [] : name));
  const everyone = grantees.has(PUBLIC) || held.has(PUBLIC) ? [PUBLIC] : [];
  const depths = reach([watched?.account, ...everyone, ...accounts, ...roles, ...grantees]);
  depths.delete(ROOT_ACCOUNT);
  if (everyone.length === 0) depths.delete(PUBLIC);

  const [awake, reachable] = [reach([role, PUBLIC]), reach([subject])];
  // A grant to the same user at a host pattern counts too, which only the check can say.
  const read = new Set(phase?.rows.map(({ grantee }) => grantee));
  const list = Array.from(depths, ([name, depth]): Holder => {
    const isLive = name === subject || awake.has(name) || read.has(name);
    const standing = isLive ? 'live' : reachable.has(name) ? 'asleep' : 'other';
    return { name, depth, standing, isRole: roles.has(name) || !name.includes('@') };
  });
  const links = edges.map(({ from, role: to }) => ({
    from,
    role: to,
    isClosed: roles.has(from) || (from === subject && to === role),
    isOn: from === subject ? to === role : awake.has(from),
  }));
  return { watched, subject, list, links };
}

/** A holder keeps its colour through a scene. Root is grey. */
export function huesOf(holders: readonly string[]): (holder: string | undefined) => number {
  // Green is left to what has been found.
  const HUES = [1, 2, 4, 5, 6, 8, 7];
  const others = holders.filter((name) => name !== ROOT_ACCOUNT);
  const hues = new Map<string | undefined, number>(others.map((name, i) => [name, HUES[i % HUES.length]]));
  return (holder) => hues.get(holder) ?? 0;
}
