declare module '*.css';

/** Filled in by the bundler. */
declare const STORE_URL: string;
