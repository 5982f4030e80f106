/** The three bands beneath the road, with their holders, the links between roles, and the cards. */
import { curveStepBefore, link } from 'd3-shape';
import { memo, type ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { Defined } from '../../../components/widgets/Term';
import { part } from '../../../player/parts';
import { type Box, centreOf, type Matched, matched, mix, phase, presence, translated } from '../../kit/motion';
import { fitted, textWidth } from '../../kit/text';
import { momentIn } from '../plot';
import { shortName } from '../words';
import type { Place } from './cards';
import { GrantCard, holderHover } from './GrantCard';
import type { Geometry } from './geometry';
import styles from './picture.module.css';
import { type Band, type Tag, titleHeight } from './shelves';
import type { Moving } from './staging';
import { Trails } from './Travellers';

const BANDS = {
  own: { title: 'Snapshots', term: 'snapshot', about: 'each connection’s own copy' },
  cache: { title: 'Cache', term: 'grant cache', about: 'in memory, where checks look' },
  disk: { title: 'Grant tables', term: 'grant tables', about: 'on disk, where no check looks' },
} as const;

const elbow = link<{ source: [number, number]; target: [number, number] }, [number, number]>(curveStepBefore);

const boxOf = ({ from, to, item }: Matched<{ readonly box: Box }>, share: number): Box =>
  mix((from ?? item).box, (to ?? item).box, share);

const BandTitle = memo(
  ({ place, leftOut, geometry }: Omit<Band, 'box'> & { readonly geometry: Geometry }): ReactElement => {
    const { font, isNarrow, shelves } = geometry;
    const { title, term, about } = BANDS[place];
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

interface NameTagProps {
  readonly tag: Tag;
  readonly box: Box;
  readonly geometry: Geometry;
  readonly colour: number;
  readonly opacity: number;
}

const NameTag = memo(({ tag, box, geometry: { font, namesWidth }, colour, opacity }: NameTagProps): ReactElement => {
  const isLit = holderHover.use(({ lit }) => lit === tag.holder);
  const { width, height } = box;
  const snore = ['asleep', 'z'].find((word) => box.x + width + textWidth(word) + 4 < namesWidth + 8);
  return (
    <g
      className={styles.tag}
      style={hue(colour)}
      transform={translated(box)}
      opacity={opacity}
      data-tag={`${tag.place} ${shortName(tag.name)}`}
      data-standing={tag.standing}
      data-lit={isLit || undefined}
      {...holderHover.pointingAt(tag.holder)}
    >
      <title>
        {tag.place === 'own' ? `A connection of ${tag.holder}` : `${tag.isRole ? 'Role' : 'Account'} ${tag.name}`}
      </title>
      <rect width={width} height={height} rx={tag.isRole ? height / 2 : 6} />
      <text x={width / 2} y={height / 2} fontSize={font}>
        {fitted(shortName(tag.name), width - 2, font)}
      </text>
      {tag.standing === 'asleep' && (
        <text className={styles.snore} x={width + 5} y={height / 2}>
          {snore}
        </text>
      )}
    </g>
  );
});

interface RoleLinkProps {
  readonly holder: Box;
  readonly role: Box;
  /** From 0, where its switch stands open, to 1. */
  readonly closed: number;
  readonly name: string;
  readonly opacity: number;
}

/** A wire from a holder to its role, with a switch just before the role. */
function RoleLink({ holder, role, closed, name, opacity }: RoleLinkProps): ReactElement {
  const isBeside = role.x - holder.x < 8;
  const x = isBeside ? Math.max(2, role.x - 7) : holder.x + Math.min(10, (role.x - holder.x) / 4);
  const [fromY, { y }] = [isBeside ? centreOf(holder).y : holder.y + holder.height, centreOf(role)];
  const lever = Math.min(20, role.x - x - 3);
  const hinge = role.x - lever;
  return (
    <g className={styles.link} opacity={opacity} data-link={name} data-on={closed > 0.5 || undefined}>
      <path d={`${isBeside ? `M${holder.x},${fromY}H${x}` : ''}${elbow({ source: [x, fromY], target: [hinge, y] })}`} />
      <path d={`M0,0H${lever}`} transform={`translate(${hinge} ${y}) rotate(${mix(-55, 0, closed)})`} data-lever />
      <circle cx={hinge} cy={y} r={lever > 10 ? 3 : 1.5} />
    </g>
  );
}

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
  const tagBoxes = new Map(tags.map((each) => [each.key, boxOf(each, arranged)]));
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
                const closed = mix(Number((each.from ?? each.item).isOn), Number(each.item.isOn), switched);
                const name = `${shortName(holder)} ${role}`;
                return (
                  above &&
                  below && (
                    <RoleLink
                      key={each.key}
                      holder={above}
                      role={below}
                      closed={closed}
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
            opacity={!was && item.isChanged ? Number(hasArrived) : presence(each, arranged)}
          />
        );
      })}
    </>
  );
}
