export const BACKUP_SETTINGS = {};
