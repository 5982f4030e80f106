import { lab } from './arrivals/lab';
export const { adapter } = lab;
