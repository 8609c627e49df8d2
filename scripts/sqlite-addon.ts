/** Setup skips install scripts, so that `npm start` need not wait for a C++ build. The tests need SQLite's addon. */
import { execSync } from "node:child_process";
import Database from "better-sqlite3";

try {
  new Database(":memory:").close();
} catch {
  console.log("Building better-sqlite3, once. Without a prebuilt binary this takes a few minutes.");
  execSync("npm rebuild better-sqlite3", { stdio: "inherit" });
}
