/** The report's own text, in which each thread and latch has its colour and lights up with its other mentions. */
import { memo, type ReactElement, useEffect, useMemo, useRef } from 'react';
import { hue } from '../../../components/styles/hue';
import { counted } from '../../../components/wording';
import { createHover } from '../../kit/hover';
import styles from './report.module.css';
import { type Name, namesOf, type Piece, piecesOf } from './words';
import type { ReportTimeline } from './worker';

const ENTRIES_SHOWN_MAX = 200;

/** A thread's id, or a latch's address. */
export const reportHover = createHover<string>();

function Mention({ text, name }: { readonly text: string; readonly name: Name }): ReactElement {
  const isLit = reportHover.use(({ lit }) => lit === name.id);
  const cut = name.kind === 'thread' ? text.length - name.short.length : text.length;
  return (
    <span
      className={styles.mention}
      style={hue(name.hue)}
      data-mention={name.kind}
      data-thing={name.id}
      data-lit={isLit || undefined}
      {...reportHover.pointingAt(name.id)}
    >
      {text.slice(0, cut)}
      {cut < text.length && <b>{text.slice(cut)}</b>}
    </span>
  );
}

const Entry = memo(({ pieces, isFollowed }: { readonly pieces: readonly Piece[]; readonly isFollowed: boolean }) => (
  <p className={styles.entry} data-followed={isFollowed || undefined}>
    {pieces.map(({ text, name }, i) => (name ? <Mention key={i} text={text} name={name} /> : text))}
  </p>
));

interface ReportTextProps {
  readonly timeline: ReportTimeline;
  /** A lesson's text, which is shown as its author gave it. Of a user's file, only the waits are shown. */
  readonly given: string | null;
  /** The thread whose entry the step speaks of. */
  readonly followed: string | null;
}

export function ReportText({ timeline: { report, trail }, given, followed }: ReportTextProps): ReactElement {
  const box = useRef<HTMLDivElement>(null);
  const { entries, leftOut } = useMemo(() => {
    const texts = given?.split(/\n(?=.{0,200}--Thread )/) ?? report.entries.map(({ text }) => text);
    const isKept = (_: string, i: number): boolean =>
      i < ENTRIES_SHOWN_MAX || (given === null && trail.some(({ thread }) => thread === report.waits[i].thread));
    const kept = texts.filter(isKept).map((text) => piecesOf(text.trimEnd(), namesOf(report)));
    return { entries: kept, leftOut: texts.length - kept.length };
  }, [report, trail, given]);
  useEffect(() => {
    const entry = followed && box.current?.querySelector<HTMLElement>('[data-followed]');
    if (entry) box.current?.scrollTo({ top: entry.offsetTop - (box.current.clientHeight - entry.offsetHeight) / 2 });
  }, [followed]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a box that scrolls must be reachable by keyboard
    <div ref={box} className={styles.text} tabIndex={0}>
      {entries.map((pieces, i) => (
        <Entry key={i} pieces={pieces} isFollowed={pieces.find(({ name }) => name)?.name?.id === followed} />
      ))}
      {leftOut > 0 && <p className={styles.entry}>And {counted(leftOut, 'more wait')}.</p>}
    </div>
  );
}
