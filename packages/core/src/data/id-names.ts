// The names of columns that only tell rows apart.

const ID_NAME = /(^|[^a-z])(id|uuid|guid|key)$|^(id[^a-z]|(index|idx|row|row ?(number|names?)|no\.?|nr\.?|#)?$)/i;
const CAMEL_ID_NAME = /[a-z](Id|ID)$/;

/** The reason that an encoder gives for leaving out a column that names its rows. */
export const AN_ID = "an id";

/** Whether this is what pandas calls a column of row names that it has read back. */
export function isRowNames(name: string): boolean {
  return /^Unnamed: 0(\.\d+)*$/.test(name);
}

/** Whether a column's name is that of an id or of row numbers. */
export function isIdName(name: string): boolean {
  return ID_NAME.test(name) || CAMEL_ID_NAME.test(name) || isRowNames(name);
}
