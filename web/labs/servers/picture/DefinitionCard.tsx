/** One copy of a server's definition. */
import { memo, type ReactElement } from 'react';
import { type Box, clamp, translated } from '../../kit/motion';
import { fitted, LABEL_SIZE, textWidth } from '../../kit/text';
import { lab } from '../lab';
import { FIELDS, type Field, valueText } from '../pairs';
import type { ServerDefinition } from '../worker';
import styles from './picture.module.css';

const ALWAYS_SHOWN: readonly Field[] = ['host', 'port', 'user', 'password'];

interface Word {
  readonly text: string;
  readonly differs: boolean;
}

/** Sets words in lines, for as long as there are lines. */
function flow(
  words: readonly Word[],
  width: number,
  lines: number,
  size: number,
): (Word & { x: number; line: number })[] {
  let [x, line] = [0, 0];
  return words.flatMap((word) => {
    const text = fitted(word.text, width, size);
    if (x > 0 && x + textWidth(text, size) > width) [x, line] = [0, line + 1];
    const placed = { ...word, text, x, line };
    x += textWidth(text, size) + size * 0.5;
    return line < lines ? placed : [];
  });
}

interface DefinitionCardProps {
  readonly definition: ServerDefinition;
  /** Fields that differ from this one's are marked. */
  readonly other?: ServerDefinition;
  readonly box: Box;
  readonly font: number;
  /** After its name. */
  readonly note?: string;
  readonly isChanged?: boolean;
}

export const DefinitionCard = memo(
  ({ definition, other, box, font, note, isChanged }: DefinitionCardProps): ReactElement => {
    const showsPasswords = lab.use(({ view }) => view.showsPasswords);
    const { width, height } = box;
    const size = Math.round(clamp(Math.min(height / 2.9, width / 15), LABEL_SIZE, font));
    const pad = Math.min(size * 0.6, width / 24);
    const words = FIELDS.slice(1).flatMap((field): Word[] => {
      const differs = other !== undefined && other[field] !== definition[field];
      const value = valueText(definition, field, showsPasswords) || "''";
      const isShown = differs || (ALWAYS_SHOWN.includes(field) && definition[field] !== '');
      return isShown ? [{ differs, text: field === 'host' ? value : `${field} ${value}` }] : [];
    });
    const lines = Math.max(1, Math.floor((height - 4) / (size * 1.3)) - 1);
    const inOrder = flow(words, width - 2 * pad, lines, size);
    const losesOne = words.slice(inOrder.length).some(({ differs }) => differs);
    const placed = losesOne
      ? flow(
          words.toSorted((a, b) => Number(b.differs) - Number(a.differs)),
          width - 2 * pad,
          lines,
          size,
        )
      : inOrder;
    const used = 2 + (placed.at(-1)?.line ?? 0);
    const yOf = (line: number): number =>
      height / 2 + (line + 0.5 - used / 2) * Math.min(size * 1.4, (height - 4) / used);
    const name = fitted(definition.name, width - 2 * pad, size);
    const hasNote = note !== undefined && textWidth(`${name}  ${note}`, size) < width - 2 * pad;
    return (
      <g className={styles.card} transform={translated(box)} data-changed={isChanged || undefined}>
        <rect width={width} height={height} rx={8} />
        <text x={pad} y={yOf(0)} fontSize={size} fontWeight={700}>
          {name}
          {hasNote && <tspan className={styles.soft}> {note}</tspan>}
        </text>
        {placed.map(({ text, differs, x, line }, i) => (
          <text
            key={i}
            className={differs ? styles.apart : i > 0 ? styles.soft : undefined}
            x={pad + x}
            y={yOf(line + 1)}
            fontSize={size}
          >
            {text}
          </text>
        ))}
      </g>
    );
  },
);
