export { type FolderOptions, grantD2qlFolder } from "./folder.js";
export { openD2ql } from "./open.js";
