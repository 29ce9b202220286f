/**
 * Resolves at Ctrl-C, SIGTERM or a closed terminal. Later signals change nothing: npm passes on
 * the Ctrl-C that the terminal has already sent.
 */
export function stopSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, resolve);
  });
}
