import type { Site } from '../arithmetic';
import type { Operand } from '../operand';

export interface SqlFunction {
  operands: [fewest: number, most: number];
  /** Whether the same operands may give another value next time. */
  volatile?: boolean;
  apply(site: Site, operands: Operand[]): Operand;
}
