import classes from 'clsx';
import type { ReactElement } from 'react';
import ui from '../../components/styles/ui.module.css';
import { Button, Choices } from '../../components/widgets/Button';
import { LABS, type LabName, labOf } from '../../labs/registry';
import { pack, sceneHash } from '../../player/stored/link';
import { writeScene } from '../../player/stored/scene-format';
import { changeStep, type DraftStep, type Moment, momentIn } from './draft';
import styles from './editor.module.css';
import { Field } from './Field';
import { GoalFields, QuestionFields } from './TaskFields';

const TASKS = [
  ['none', 'Explain'],
  ['question', 'Question'],
  ['goal', 'Goal'],
] as const;

const END_HINTS: Readonly<Record<DraftStep['task'], string>> = {
  none: 'Optional. Act in the lab and set the end, and learners will watch it play.',
  question: 'Optional. Act in the lab and set the end, and it plays once they have answered.',
  goal: 'Reach the goal in the lab and set the end. That becomes “Show me”.',
};

async function goTo({ scene }: Moment): Promise<void> {
  window.location.hash = sceneHash(labOf(scene), await pack(writeScene(scene)));
}

interface MomentRowProps {
  readonly name: 'start' | 'end';
  readonly lab: LabName;
  readonly moment: Moment | null;
  readonly onChange: (moment: Moment | null) => void;
}

function MomentRow({ name, lab, moment, onChange }: MomentRowProps): ReactElement {
  const { position } = moment?.scene ?? {};
  return (
    <div className={ui.stack}>
      <div className={ui.row}>
        <span className={ui.note}>{name === 'start' ? 'Starts at' : 'Ends at'}</span>
        {moment && (
          <button type="button" className={ui.link} title="Show it in the lab" onClick={() => goTo(moment)}>
            {LABS[labOf(moment.scene)].title}, {position === 'end' ? 'last step' : `step ${position}`}
          </button>
        )}
        <Button
          small
          className={ui.push}
          aria-label={`Set the ${name} here`}
          title="To what the lab shows now"
          onClick={() => momentIn(lab).then((now) => now && onChange(now))}
        >
          Set here
        </Button>
        {name === 'end' && moment && (
          <Button small aria-label="Remove the end" onClick={() => onChange(null)}>
            ✕
          </Button>
        )}
      </div>
      {moment?.leftOut && <p className={ui.note}>{moment.leftOut}</p>}
    </div>
  );
}

export function StepFields({
  lab,
  step,
  index,
}: {
  readonly lab: LabName;
  readonly step: DraftStep;
  readonly index: number;
}): ReactElement {
  const change = (changed: Partial<DraftStep>): void => changeStep(index, changed);
  const { task, start, end } = step;
  return (
    <>
      <Choices label="Kind of step" value={task} options={TASKS} onChange={(chosen) => change({ task: chosen })} />
      <div className={classes(ui.stack, styles.draftPart)}>
        <MomentRow name="start" lab={lab} moment={start} onChange={(moment) => moment && change({ start: moment })} />
        <MomentRow name="end" lab={lab} moment={end} onChange={(moment) => change({ end: moment })} />
        {!end && <p className={ui.note}>{END_HINTS[task]}</p>}
      </div>
      <Field
        label="What to say"
        rows={3}
        hint="You can use **bold**, `code` and [[glossary terms]]."
        value={step.say}
        onChange={(say) => change({ say })}
      />
      {task !== 'none' && (
        <Field label={`The ${task}`} rows={2} value={step.prompt} onChange={(prompt) => change({ prompt })} />
      )}
      {task === 'question' && <QuestionFields step={step} change={change} />}
      {task === 'goal' && <GoalFields step={step} change={change} />}
      {(end || task !== 'none') && (
        <Field label="What to say afterwards" rows={2} value={step.after} onChange={(after) => change({ after })} />
      )}
    </>
  );
}
