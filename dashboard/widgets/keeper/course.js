// @ts-check
// A tab's place in a lesson, and the system that was set aside for it, are in sessionStorage.
// The names of the finished lessons are in localStorage; that key also marks an earlier visit.

import { read, write } from "../base/unsent.js";

const PLACE = "reliacore.lesson";
const SET_ASIDE = "reliacore.set-aside";
const FINISHED = "reliacore.finished-lessons";

/** @type {string | null | undefined} */
let savedAside;

/** @param {boolean} hasDrafts */
export function storedCourse(hasDrafts) {
  const finished = read("localStorage", FINISHED, null);
  const inTab = read("sessionStorage", PLACE, { isOffered: finished === null && !hasDrafts });
  return { course: { ...inTab, finished }, setAside: read("sessionStorage", SET_ASIDE, null) };
}

/**
 * @param {{ finished: string[] }} course
 * @param {string | null} setAside
 */
export function keepCourse({ finished, ...inTab }, setAside) {
  write("sessionStorage", PLACE, inTab);
  const before = read("localStorage", FINISHED, []); // Another tab may have added to it.
  write("localStorage", FINISHED, [...new Set([...(Array.isArray(before) ? before : []), ...finished])]);
  if (setAside !== savedAside && !write("sessionStorage", SET_ASIDE, setAside)) write("sessionStorage", SET_ASIDE, null);
  savedAside = setAside;
}
