export const NOTICE_SETTINGS = {};
