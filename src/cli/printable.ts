/** Text from a file, made safe for a terminal: it cannot start a line or an escape sequence. */
export const printable = (text: string): string =>
  text.replace(
    /\p{Cc}/gu,
    (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
