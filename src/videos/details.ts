/** What a brief video lacks. Each is read only by the GraphQL field of the same name. */
export const VIDEO_DETAILS = [
  'uuid',
  'overview',
  'imdbId',
  'posterUrl',
  'rating',
  'createdAt',
] as const;
