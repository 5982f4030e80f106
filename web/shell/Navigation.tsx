/** The ways to another lab, and to another scene of this one. */
import * as Menu from '@radix-ui/react-dropdown-menu';
import { type ReactElement, useEffect, useRef, useState, useSyncExternalStore } from 'react';
import ui from '../components/styles/ui.module.css';
import { adapterOf, LAB_GROUPS, LAB_NAMES, LABS, type LabName } from '../labs/registry';
import type { LabAdapter } from '../player/lab-adapter';
import { presetHash } from '../player/stored/link';
import type { Route } from './routes';
import styles from './top-bar.module.css';

export function Navigation({ route }: { readonly route: Route }): ReactElement {
  const current = route.kind === 'lab' ? route.lab : null;
  const hasChosen = useRef(false);
  return (
    <nav className={styles.places} aria-label="Labs">
      {LAB_GROUPS.map((group) => (
        <Menu.Root key={group} modal={false}>
          <Menu.Trigger aria-current={current && LABS[current].group === group ? 'true' : undefined}>
            {group} <span aria-hidden="true">▾</span>
          </Menu.Trigger>
          <Menu.Content
            className={styles.menu}
            align="start"
            sideOffset={6}
            collisionPadding={8}
            // After a choice the keys belong to the new lab. On the menu's button, Space would open the menu again.
            onCloseAutoFocus={(event) => {
              if (hasChosen.current) event.preventDefault();
              hasChosen.current = false;
            }}
          >
            {LAB_NAMES.filter((name) => LABS[name].group === group).map((name) => (
              <Menu.Item key={name} asChild onSelect={() => (hasChosen.current = true)}>
                <a href={`#/${name}`} aria-current={name === current ? 'page' : undefined}>
                  <b>{LABS[name].title}</b> <span className={ui.note}>{LABS[name].about}</span>
                </a>
              </Menu.Item>
            ))}
          </Menu.Content>
        </Menu.Root>
      ))}
      <a href="#/lessons" aria-current={route.kind === 'lessons' ? 'page' : undefined}>
        Lessons
      </a>
    </nav>
  );
}

function Scenes({ lab, adapter }: { readonly lab: LabName; readonly adapter: LabAdapter }): ReactElement {
  const current = useSyncExternalStore(adapter.subscribe, adapter.current) ?? adapter.presets[0];
  const scenes = adapter.presets.includes(current) ? adapter.presets : [current, ...adapter.presets];
  function choose(id: string): void {
    const hash = presetHash(lab, id);
    if (window.location.hash === hash) return void adapter.choose(id);
    const [oldURL, newURL] = [window.location.href, new URL(hash, window.location.href).href];
    window.history.pushState(null, '', hash);
    // Setting the hash would tell the app a moment later, and the lab would look idle in between.
    window.dispatchEvent(new HashChangeEvent('hashchange', { oldURL, newURL }));
  }
  return (
    <select aria-label="Scene" value={current.id} onChange={({ target }) => choose(target.value)}>
      {scenes.map(({ id, title }) => (
        <option key={id} value={id}>
          {title}
        </option>
      ))}
    </select>
  );
}

export function ScenePicker({ lab }: { readonly lab: LabName }): ReactElement {
  const [adapter, setAdapter] = useState<LabAdapter | null>(null);
  // If the lab cannot be loaded, its page says so.
  useEffect(() => void adapterOf(lab).then(setAdapter, () => {}), [lab]);
  return (
    <div className={styles.scene}>
      <b>{LABS[lab].title}</b>
      {adapter && <Scenes lab={lab} adapter={adapter} />}
    </div>
  );
}
