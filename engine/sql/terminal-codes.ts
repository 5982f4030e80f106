/** Colours, the erasing that `grep` adds to them, and the reset of the character set that `tput` adds. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: each begins with the escape character
const TERMINAL_CODE = /\u001b(?:\[[\d;:?]{0,64}[A-Za-z]|\(B)/g;

export const withoutTerminalCodes = (text: string): string => text.replace(TERMINAL_CODE, '');
