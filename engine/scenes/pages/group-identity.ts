/**
 * Gives each group of a page's directory an identity for life, which its slot number is not.
 *
 * A group is the same one for as long as its owner is, and also when its slot is pointed at another owner, which leaves
 * the number of slots as it was. So a split makes one new group, a merge ends one, and a borrow does neither.
 */

import { readableSlots } from '../../storage/page/validate';
import type { PageId } from '../../storage/trace-events';
import { imageName } from './steps';

export interface GroupIdentity {
  /** No other group of the page ever has it. */
  readonly id: number;
  /** 0 for the infimum's group. The others differ from their neighbours' at birth. */
  readonly colour: number;
}

interface Version {
  position: number;
  readonly groups: readonly GroupIdentity[];
}

interface Directory {
  owners: readonly number[];
  groups: readonly GroupIdentity[];
  births: number;
  readonly versions: Version[];
}

const COLOURS = [1, 2, 3, 4, 5, 6, 7, 8];
/** So many groups on each side still leave a colour over. */
const NEIGHBOURS = 3;

/** For a directory without a past, such as one in a file. */
const byNumber = (slot: number): GroupIdentity => ({
  id: -1 - slot,
  colour: slot === 0 ? 0 : COLOURS[(slot - 1) % COLOURS.length],
});

function regrouped(directory: Directory, owners: readonly number[]): GroupIdentity[] {
  const old = new Map(directory.owners.map((owner, slot) => [owner, directory.groups[slot]]));
  const known = owners.map((owner) => old.get(owner));
  return known.map((group, slot) => {
    if (group) return group;
    const near = known.slice(Math.max(0, slot - NEIGHBOURS), slot + NEIGHBOURS + 1).map((each) => each?.colour);
    const colour = slot === 0 ? 0 : (COLOURS.find((each) => !near.includes(each)) ?? 0);
    const born = { id: directory.births++, colour };
    known[slot] = born;
    return born;
  });
}

export class GroupIdentities {
  private readonly directories = new Map<string, Directory>();
  private readonly log: Version[] = [];

  /** To be called whenever a directory may have changed. */
  follow(id: PageId, page: Uint8Array): Directory {
    const directory = this.directories.get(imageName(id)) ?? { owners: [], groups: [], births: 0, versions: [] };
    this.directories.set(imageName(id), directory);
    const owners = readableSlots(page);
    if (owners.length !== directory.owners.length) directory.groups = regrouped(directory, owners);
    directory.owners = owners;
    return directory;
  }

  /** Notes the groups that a page has from a position on. */
  record(id: PageId, page: Uint8Array, position: number): void {
    const { groups, versions } = this.follow(id, page);
    if (versions.at(-1)?.groups === groups) return;
    const version = { position, groups };
    versions.push(version);
    this.log.push(version);
  }

  /** Leaves what changed after a position to the next step, as the recording does. */
  retract(position: number): void {
    for (let i = this.log.length - 1; i >= 0 && this.log[i].position > position; i--)
      this.log[i].position = position + 1;
  }

  groupsAt(id: PageId, position: number, slots: number): GroupIdentity[] {
    const version = this.directories.get(imageName(id))?.versions.findLast((each) => each.position <= position);
    return Array.from({ length: slots }, (_, slot) => version?.groups[slot] ?? byNumber(slot));
  }
}
