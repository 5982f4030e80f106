/** The statement that a picture is about, along its top. */
import { memo, type ReactElement } from 'react';
import type { Box } from './motion';
import { fitted, LABEL_SIZE, textWidth } from './text';

const LETTERS_MAX = 400;

interface StatementLineProps {
  readonly text: string;
  readonly box: Box;
  /** Its size, unless it has to be smaller to fit. */
  readonly font: number;
}

/** It takes two lines if one is too short and the box has room for two. */
export const StatementLine = memo(({ text, box, font }: StatementLineProps): ReactElement => {
  const plain = text.slice(0, LETTERS_MAX).replace(/\s+/g, ' ');
  const size = Math.max(LABEL_SIZE, Math.min(font, Math.floor(box.width / textWidth(plain, 1, 'mono'))));
  const letters = Math.floor(box.width / textWidth('0', size, 'mono'));
  const space = plain.lastIndexOf(' ', letters);
  const cut = space > letters / 2 && plain.length - space <= letters + 1 ? space : letters;
  const isWrapped = plain.length > letters && box.height >= 2.5 * size;
  const lines = isWrapped ? [plain.slice(0, cut), plain.slice(cut).trim()] : [plain];
  return (
    <g style={{ fontFamily: 'var(--mono)', fontVariantLigatures: 'none' }} fontSize={size} fontWeight={500}>
      <title>{plain}</title>
      {lines.map((each, i) => (
        <text key={i} x={box.x} y={box.y + ((i + 0.5) * box.height) / lines.length}>
          {fitted(each, box.width, size, 'mono')}
        </text>
      ))}
    </g>
  );
});
