/** The three bands beneath the road, with their holders, the links between roles, and the cards. */

import { memo, type ReactElement } from 'react';
import { Defined } from '../../../components/widgets/Term';
import { part } from '../../../player/surroundings';
import { type Box, centreOf, type Matched, matched, mix, phase, presence, translated } from '../../kit/motion';
import { textWidth } from '../../kit/text';
import { momentIn } from '../plot';
import { shortName } from '../words';
import type { Place } from './cards';
import { GrantCard } from './GrantCard';
import type { Geometry } from './geometry';
import styles from './picture.module.css';
import { NameTag, RoleLink } from './RoleTree';
import { type Band, titleHeight } from './shelves';
import type { Moving } from './staging';
import { Trails } from './Travellers';

const BANDS = {
  own: { title: 'Snapshots', term: 'snapshot', abouts: ['each connection’s own copy', 'own copies'] },
  cache: { title: 'Cache', term: 'grant cache', abouts: ['a copy in memory', 'in memory'] },
  disk: { title: 'Grant tables', term: 'grant tables', abouts: ['on disk, where they outlast a restart', 'on disk'] },
} as const;

/** What stands still keeps its very box, and so is not drawn again. */
function boxOf({ from, item: { box } }: Matched<{ readonly box: Box }>, share: number): Box {
  const isStill = !from || (['x', 'y', 'width', 'height'] as const).every((side) => from.box[side] === box[side]);
  return isStill ? box : mix(from.box, box, share);
}

const BandTitle = memo(
  ({ place, leftOut, geometry }: Omit<Band, 'box'> & { readonly geometry: Geometry }): ReactElement => {
    const { font, isNarrow, shelves } = geometry;
    const { title, term, abouts } = BANDS[place];
    const about = abouts[isNarrow ? 1 : 0];
    const [x, y] = [isNarrow ? 4 : font * 0.6, titleHeight(geometry) * 0.55];
    const more = leftOut > 0 ? `${leftOut} more in Details` : '';
    const small = Math.max(14, font - 2);
    const aboutX = x + textWidth(title, font) + 8;
    return (
      <>
        <Defined of={term}>
          <text className={styles.title} x={x} y={y} fontSize={font} tabIndex={0}>
            {title}
          </text>
        </Defined>
        {aboutX + textWidth(`${about}  ${more}`, small) < shelves.width && (
          <text className={styles.soft} x={aboutX} y={y} fontSize={small}>
            {about}
          </text>
        )}
        <text className={styles.soft} x={shelves.width - 8} y={y} fontSize={small} textAnchor="end">
          {more}
        </text>
      </>
    );
  },
);

export function Bands({ staging, progress }: Moving): ReactElement {
  const { geometry, plot, from, to, hueOf } = staging;
  const { move, look, gate, disk, cache, own } = plot.beats;
  const arranged = phase(progress, ...move);
  const read = look ? momentIn(look, 0.45) : move[1];
  const landing = (...spans: (typeof look)[]): number => {
    const span = spans.find(Boolean);
    return span ? momentIn(span, 0.9) : read;
  };
  // A copy shows what has become of it when the change reaches it, or reaches the copy from which it now differs.
  const arrivals: Record<Place, number> = {
    disk: landing(disk, cache),
    cache: landing(cache, disk),
    own: landing(own, cache),
  };
  const switchSpan = cache
    ? ([momentIn(cache, 0.7), cache[1]] as const)
    : own && gate
      ? ([momentIn(gate, 0.7), momentIn(own, 0.2)] as const)
      : move;
  const switched = phase(progress, ...switchSpan);

  const tags = matched(from.shelves.tags, to.shelves.tags, ({ key }) => key);
  const depths = new Map(tags.map(({ key, item }) => [key, item.depth]));
  const tagBoxes = new Map(tags.map((each) => [each.key, boxOf(each, arranged)]));
  const asleep = new Set(
    (switched < 0.5 ? from : to).shelves.tags.flatMap(({ name, standing }) => (standing === 'asleep' ? name : [])),
  );
  const cards = matched(from.shelves.cards, to.shelves.cards, ({ key }) => key);
  const links = matched(from.shelves.links, to.shelves.links, (each) => JSON.stringify([each.from, each.role]));

  function band(place: Place): ReactElement {
    const [was, now] = [from, to].map(
      ({ shelves }) => shelves.bands.find((each) => each.place === place) ?? shelves.bands[0],
    );
    const box = mix(was.box, now.box, arranged);
    const roleNames = to.frame.state.connections.map(({ name }) => `Roles of ${name}`);
    return (
      <g data-band={place} {...part(BANDS[place].title)}>
        <rect className={styles.band} data-place={place} {...box} rx={10} />
        {tags.map((each) => {
          const { x, y, width, height } = boxOf(each, arranged);
          return (
            each.item.place === place && (
              <path
                key={each.key}
                className={styles.guide}
                opacity={presence(each, arranged)}
                d={`M${Math.max(x + width, geometry.namesWidth)},${y + height / 2}H${box.width - 8}`}
              />
            )
          );
        })}
        {place === 'disk' &&
          now.leftOut === 0 &&
          !cards.some((each) => each.item.place === place && (each.to || arranged < 1)) &&
          box.height > 3 * geometry.font && (
            <text
              className={styles.soft}
              x={centreOf(box).x}
              y={centreOf(box).y + geometry.font / 2}
              fontSize={geometry.font}
              textAnchor="middle"
            >
              Nobody but root has a grant
            </text>
          )}
        <g transform={translated(box)}>
          <BandTitle place={place} leftOut={now.leftOut} geometry={geometry} />
        </g>
        <g {...(place === 'cache' && part('Roles', ...roleNames))}>
          {place === 'cache' &&
            links
              .toSorted((a, b) => Number(a.item.isOn) - Number(b.item.isOn))
              .map((each) => {
                const { from: holder, role } = each.item;
                const [above, below] = [holder, role].map((name) => tagBoxes.get(`cache ${name}`));
                const closed = mix(Number((each.from ?? each.item).isClosed), Number(each.item.isClosed), switched);
                const { isOn } = (switched < 0.5 && each.from) || each.item;
                const name = `${shortName(holder)} ${role}`;
                return (
                  above &&
                  below && (
                    <RoleLink
                      key={each.key}
                      holder={above}
                      role={below}
                      closed={closed}
                      isOn={isOn}
                      isFar={(depths.get(`cache ${role}`) ?? 0) > (depths.get(`cache ${holder}`) ?? 0) + 1}
                      name={name}
                      opacity={presence(each, switched)}
                    />
                  )
                );
              })}
          {tags
            .filter(({ item }) => item.place === place)
            .map((each) => (
              <NameTag
                key={each.key}
                tag={(switched < 0.5 && each.from) || each.item}
                box={boxOf(each, arranged)}
                geometry={geometry}
                colour={hueOf(each.item.holder)}
                opacity={presence(each, each.to && place === 'cache' ? switched : arranged)}
              />
            ))}
        </g>
      </g>
    );
  }

  return (
    <>
      {band('own')}
      <g {...part('Tables and cache')}>
        {band('cache')}
        {band('disk')}
      </g>
      <Trails staging={staging} progress={progress} />
      {cards.map((each) => {
        const { from: was, item } = each;
        const hasArrived = progress >= arrivals[item.place];
        return (
          <GrantCard
            key={each.key}
            card={(!hasArrived && was) || item}
            box={boxOf(each, arranged)}
            font={geometry.font}
            colour={hueOf(item.holder)}
            isAsleep={asleep.has(item.holder) && item.place === 'cache'}
            opacity={!was && item.isChanged ? Number(hasArrived) : presence(each, arranged)}
          />
        );
      })}
    </>
  );
}
