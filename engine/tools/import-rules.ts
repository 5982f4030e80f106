// Judges the imports by the order in layers.ts.
import type { ImportGraph } from './import-graph';
import { DOORS, LAYERS, type Layer } from './layers';

/** The file or folder directly within `folder` that holds a path, without its ending. */
function entryOf(folder: string, path: string): string | null {
  return path.startsWith(`${folder}/`) ? path.slice(folder.length + 1).split(/[/.]/)[0] : null;
}

const rankOf = (layers: readonly Layer[], entry: string): number =>
  layers.findIndex((layer) => [layer].flat().includes(entry));

function orderFaults(file: string, targets: readonly string[]): string[] {
  return Object.entries(LAYERS).flatMap(([folder, layers]) => {
    const own = entryOf(folder, file);
    if (own === null) return [];
    if (rankOf(layers, own) < 0) return [`${file}: ${own} has no place among the layers of ${folder}.`];
    return targets.flatMap((target) => {
      const other = entryOf(folder, target);
      const isAllowed = other === null || other === own || rankOf(layers, other) < rankOf(layers, own);
      return isAllowed ? [] : [`${file} imports ${target}, but in ${folder}, ${other} is not listed before ${own}.`];
    });
  });
}

function doorFaults(file: string, targets: readonly string[]): string[] {
  return DOORS.filter(({ from, door }) => from.test(file) && !door?.test(file)).flatMap(({ to, door, rule }) =>
    targets
      .filter((target) => to.test(target) && !door?.test(target))
      .map((target) => `${file} imports ${target}. ${rule}`),
  );
}

function circles(graph: ImportGraph): string[] {
  const found: string[] = [];
  const finished = new Set<string>();
  const path: string[] = [];
  function visit(file: string): void {
    if (finished.has(file)) return;
    if (path.includes(file)) {
      found.push(`These import each other in a circle: ${path.slice(path.indexOf(file)).join(', ')}.`);
      return;
    }
    path.push(file);
    for (const target of graph.get(file) ?? []) visit(target);
    path.pop();
    finished.add(file);
  }
  for (const file of graph.keys()) visit(file);
  return found;
}

/** A sentence for each import that goes up or past a door, and for each circle. */
export function importFaults(graph: ImportGraph): string[] {
  const own = [...graph].flatMap(([file, targets]) => [...orderFaults(file, targets), ...doorFaults(file, targets)]);
  return [...own, ...circles(graph)];
}
