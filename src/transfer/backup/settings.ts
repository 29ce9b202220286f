import { homedir } from 'node:os';
import path from 'node:path';
import { z } from 'zod';
import { limit } from '../../platform/input/setting-fields.js';

export const BACKUP_SETTINGS = {
  backupDir: z
    .string()
    .refine(
      (folder) => !/^[$%]|[\r\n]/.test(folder),
      'must be a plain path, with no variable or line end',
    )
    .transform((folder) => path.resolve(folder.replace(/^~(?=$|[/\\])/, homedir)))
    .optional()
    .describe('folder for a backup each night (take none)'),
  backupsKept: limit(14, 'nightly backups to keep'),
};
