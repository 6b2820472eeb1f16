// The one open study, and what ties its files, its parsed data and the engine together.
import type { FieldRecords } from "../../analyses/field/records.js";
import { BathtubError } from "../../common/errors.js";
import { byName } from "../../common/records.js";
import { Engine } from "../engine/engine.js";
import { SideRuns } from "../engine/side-runs.js";
import { browserDrafts, type Draft } from "./drafts.js";
import { noFolder, servedFolder, takeToken } from "./folder.js";
import type { Content } from "./history.js";
import { notifyOf } from "./notices.js";
import { noFiles, OpenFiles, type Place } from "./open-files.js";
import { parse, type Parsed, sectionOf, typeOf } from "./parsed.js";
import { anyDatabase, freeFileName, isStudyName } from "./paths.js";
import { readAddress, type Selection, selection, writeAddress } from "./selection.js";
import { Store } from "./store.js";

/** What lies behind the page: `bathtub open`, `bathtub fracas serve`, or any other host. */
export const serves = (document.documentElement.dataset.serves || "nothing") as "folder" | "fracas" | "nothing";
const folder = serves === "folder" ? servedFolder : noFolder;

export const opened = new Store<OpenFiles | undefined>(undefined);
export const files = new Store(noFiles);
export const parsed = new Store<Parsed>({ data: byName() });
/** The analysis that was last on the screen. */
export const watched = new Store<string | undefined>(undefined);
export const isLoading = new Store(true);
/** Why the folder cannot be reached. */
export const disconnection = new Store<string | undefined>(undefined);

/** Each database as the engine last had it. */
const databases = new Map<string, string>();

export function openFiles(): OpenFiles {
  if (opened.value) return opened.value;
  throw new BathtubError([{ message: "No study is open." }]);
}

async function readRecords(database: string): Promise<FieldRecords> {
  databases.set(database, "");
  const records = await folder.records(database);
  databases.set(database, JSON.stringify(records));
  return records;
}

/** With no study open, a model that is being converted may still include other files. */
async function readFile(path: string): Promise<Uint8Array> {
  return (opened.value ?? new OpenFiles("", await listFolder())).read(path);
}

export const engine = new Engine({ readFile, readRecords }, parseNow);

export const sideRuns = new SideRuns({ readFile, readRecords });
/** For questions that take no time, and so must not wait behind a calculation. */
export const quickRuns = new SideRuns({ readFile, readRecords });
watched.subscribe(() => engine.show(watched.value));

/** A database has no cheap version to watch, so it is read again when the user comes back to the study. */
async function lookAtDatabases(): Promise<void> {
  for (const [database, known] of databases) {
    if ((await folder.records(database).then(JSON.stringify, () => "")) !== known) opened.value?.touch(anyDatabase);
  }
}

/** While a longer text is typed, the engine's worker reads it for the editors too, unless it is slow to. */
const quickLength = 30_000;
let parseTimer: ReturnType<typeof setTimeout> | undefined;

/** The selected analysis stays selected under a new name, whether that came by typing, a dialog or undo. */
function followRenaming(before: Parsed, after: Parsed): void {
  const { kind, name = "" } = selection.value;
  const [old, fresh] = [before, after].map(({ data }) => sectionOf(data, "analyses"));
  if (kind !== "analysis" || !Object.hasOwn(old, name) || Object.hasOwn(fresh, name)) return;
  const added = Object.keys(fresh).filter((other) => !Object.hasOwn(old, other));
  if (added.length === 1) select({ kind, name: added[0] }, "replace");
}

export function parseNow(known?: unknown): Parsed {
  clearTimeout(parseTimer);
  const { text } = files.value;
  if (opened.value && parsed.value.text !== text) {
    const before = parsed.value;
    parsed.set(parse(opened.value.study, text, before, known));
    followRenaming(before, parsed.value);
    engine.prune((name, type) => typeOf(parsed.value.data, name) === type);
  }
  return parsed.value;
}

function follow(open: OpenFiles): void {
  const [before, state] = [files.value, open.state.value];
  files.set(state);
  if (before !== noFiles && state.text === before.text && state.stamps === before.stamps) return;
  const wantsData = state.isTyping && state.text.length > quickLength;
  engine.run({ name: open.study, content: open.bytes(open.study), stamps: state.stamps, wantsData });
  clearTimeout(parseTimer);
  if (wantsData) parseTimer = setTimeout(() => parseNow(), 3000);
  else parseNow();
}

let unsubscribe = (): void => {};

function adopt(next: OpenFiles | undefined): void {
  unsubscribe();
  engine.reset();
  databases.clear();
  files.set(noFiles);
  parsed.set({ data: byName() });
  opened.set(next);
  if (!next) return;
  unsubscribe = next.state.subscribe(() => follow(next));
  follow(next);
}

export function select(next: Selection, how: "push" | "replace" = "push"): void {
  if (selection.value.kind === "fracas" && next.kind !== "fracas") void lookAtDatabases();
  selection.set(next);
  if (next.kind === "analysis") watched.set(next.name);
  writeAddress(opened.value?.study, next, how);
}

export interface Listing extends Place {
  readonly files: readonly string[];
  readonly kept: readonly Draft[];
}

export async function listFolder(): Promise<Listing> {
  const { name, files: names } = await folder.list();
  return { folder, folderName: name, drafts: browserDrafts, files: names, kept: await browserDrafts.in(name) };
}

export async function discardDrafts(study: string): Promise<void> {
  const { folderName, kept } = await listFolder();
  for (const draft of kept) if (draft.study === study) await browserDrafts.remove(folderName, study, draft.path);
}

export const blankStudy = "bathtub: 1\ntitle: Untitled study\n\nanalyses: {}\n";

/** Opens a file of the folder, or work that the browser kept. A study that is neither is started empty. */
export async function openNamed(name: string, at: Selection = { kind: "overview" }, how?: "replace"): Promise<void> {
  const listing = await listFolder();
  if (!isStudyName(name)) return (await import("./import-files.js")).importNamed(name, listing);
  const next = new OpenFiles(name, listing);
  const isFound = await next.load(listing.kept.filter(({ study }) => study === name));
  if (!isFound) next.start(new Map([[name, blankStudy]]), false);
  adopt(next);
  select(at, how);
}

/** Starts a study from its text and tables, under a name that replaces nothing. `isOwn`: the user has these files. */
export async function startStudy(
  wanted: string,
  text: Content,
  tables: ReadonlyMap<string, Content> = new Map(),
  isOwn = false,
): Promise<void> {
  const listing = await listFolder();
  const unsaved = listing.kept.filter(({ isSaved }) => !isSaved).map(({ study }) => study);
  const name = freeFileName(wanted, [...listing.files, ...unsaved]);
  await discardDrafts(name);
  const next = new OpenFiles(name, listing);
  next.start(new Map([...tables, [name, text]]), isOwn && folder.isEmpty);
  await next.look();
  adopt(next);
  select({ kind: "overview" });
}

export function closeStudy(): void {
  adopt(undefined);
  select({ kind: "overview" });
}

async function followAddress(): Promise<void> {
  const { token, study, selection: at } = readAddress();
  if (token !== undefined) {
    takeToken(token);
    writeAddress(study, at, "replace");
  }
  if (serves === "fracas") return select({ ...at, kind: "fracas" }, "replace");
  if (study !== undefined && study !== opened.value?.study) return openNamed(study, at, "replace");
  if (study === undefined) adopt(undefined);
  // This also earns the pass for the failure records.
  if (study === undefined || token !== undefined) await folder.list();
  select(at, "replace");
}

async function watch(): Promise<void> {
  if (!document.hidden) {
    try {
      await opened.value?.look();
      if (disconnection.value !== undefined) await folder.list();
      disconnection.set(undefined);
    } catch (error) {
      disconnection.set(error instanceof Error ? error.message : String(error));
    }
  }
  setTimeout(() => void watch(), 1000);
}

export async function start(): Promise<void> {
  addEventListener("hashchange", () => void followAddress().catch(notifyOf));
  addEventListener("focus", () => void lookAtDatabases());
  addEventListener("beforeunload", (event) => {
    if (files.value.isAtRisk && files.value.unsaved.length > 0) event.preventDefault();
  });
  await followAddress().catch(notifyOf);
  isLoading.set(false);
  if (serves === "folder") await watch();
}
