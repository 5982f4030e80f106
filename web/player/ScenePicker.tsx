import type { ReactElement } from 'react';

interface ScenePickerProps<Scene> {
  readonly scenes: readonly Scene[];
  readonly current: Scene;
  readonly onChoose: (scene: Scene) => void;
}

export function ScenePicker<Scene extends { readonly id: string; readonly title: string }>(
  props: ScenePickerProps<Scene>,
): ReactElement {
  const { current, onChoose } = props;
  const scenes = props.scenes.some(({ id }) => id === current.id) ? props.scenes : [current, ...props.scenes];
  return (
    <select aria-label="Scene" value={current.id} onChange={({ target }) => onChoose(scenes[target.selectedIndex])}>
      {scenes.map(({ id, title }) => (
        <option key={id} value={id}>
          {title}
        </option>
      ))}
    </select>
  );
}
