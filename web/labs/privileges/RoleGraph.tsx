/** The roles that an account can reach, in layers. Those that count in a check right now are filled. */
import classes from 'clsx';
import type { ReactElement } from 'react';
import { useSize } from '../../components/hooks/useSize';
import type { ConnectionView, StateView } from '../../workers/privileges';
import { pointingAt, usePrivileges } from './store';

const LAYER_PIXELS = 44;
const NODE_HEIGHT = 22;
const NODES_IN_ROW_MAX = 3;
const LETTER_PIXELS = 6.6;

/** Each name's longest distance from the starts. The server allows no cycle. */
function depthsFrom(starts: readonly string[], edges: StateView['roles']): Map<string, number> {
  const depths = new Map<string, number>();
  for (let [layer, depth] = [[...starts], 0]; layer.length > 0 && depth <= edges.length; depth++) {
    for (const name of layer) depths.set(name, depth);
    layer = [...new Set(edges.filter(({ from }) => layer.includes(from)).map(({ role }) => role))];
  }
  return depths;
}

export function RoleGraph({
  state: { roles },
  connection: { account, role },
}: {
  readonly state: StateView;
  readonly connection: ConnectionView;
}): ReactElement {
  const [ref, { width }] = useSize();
  const lit = usePrivileges((each) => each.litGrantee);
  const depths = depthsFrom([account, 'PUBLIC'], roles);
  const active = depthsFrom(role === null ? ['PUBLIC'] : [role, 'PUBLIC'], roles).set(account, 0);
  const rows = [...new Set(depths.values())]
    .sort((a, b) => a - b)
    .flatMap((depth) => {
      const layer = [...depths.keys()].filter((name) => depths.get(name) === depth);
      return Array.from({ length: Math.ceil(layer.length / NODES_IN_ROW_MAX) }, (_, i) =>
        layer.slice(i * NODES_IN_ROW_MAX, (i + 1) * NODES_IN_ROW_MAX),
      );
    });
  const places = new Map(
    rows.flatMap((row, r) =>
      row.map(
        (name, i) =>
          [
            name,
            { x: (width * (i + 0.5)) / row.length, y: 12 + r * LAYER_PIXELS, room: width / row.length - 6 },
          ] as const,
      ),
    ),
  );
  const edges = roles.filter(({ from }) => depths.has(from));
  return (
    <div ref={ref}>
      <svg
        className="roles"
        width={width}
        height={(rows.length - 1) * LAYER_PIXELS + 25}
        role="img"
        aria-label={edges.map((edge) => `${edge.from} holds ${edge.role}`).join('; ') || 'No roles'}
      >
        {edges.map(({ from, role: held }) => {
          const [a, b] = [places.get(from), places.get(held)];
          const isOn = from === account ? held === role : active.has(from);
          return (
            a &&
            b && (
              <path
                key={`${from} ${held}`}
                className={classes({ on: isOn })}
                d={`M${a.x},${a.y + 11}C${a.x},${a.y + 26} ${b.x},${b.y - 26} ${b.x},${b.y - 11}`}
              />
            )
          );
        })}
        {[...places].map(([name, { x, y, room }]) => {
          const label = name.replace(/@localhost$/, '');
          const letters = Math.max(2, Math.floor((room - 10) / LETTER_PIXELS));
          const box = Math.min(label.length, letters) * LETTER_PIXELS + 14;
          return (
            <g
              key={name}
              transform={`translate(${x},${y})`}
              className={classes({ on: active.has(name), lit: lit === name })}
              {...pointingAt(name)}
            >
              <title>{name}</title>
              <rect x={-box / 2} y={-NODE_HEIGHT / 2} width={box} height={NODE_HEIGHT} rx={name === account ? 4 : 11} />
              <text>{label.length > letters ? `${label.slice(0, letters - 1)}…` : label}</text>
            </g>
          );
        })}
      </svg>
    </div>
  );
}
