// @ts-check

/**
 * @typedef {object} Field A number to answer.
 * @property {string} name
 * @property {string} asks
 * @property {string} symbol
 * @property {string} entry What was last checked.
 * @property {boolean | null} isRight Null until it is checked.
 *
 * @typedef {object} Data
 * @property {string} id Changes with the exercise. Every message names it.
 * @property {number} round How often it was started again.
 * @property {string} task
 * @property {string[]} given
 * @property {string[]} names
 * @property {"path" | "cut" | "pivot" | null} picks What a click on a component is for.
 * @property {string | null} pivot
 * @property {string[]} found The sets that were right.
 * @property {Field[]} fields
 * @property {{ text: string, tone: string, turn: number } | null} verdict
 * @property {string[]} hints Those given so far.
 * @property {number} hintsLeft
 * @property {boolean} isSolved
 * @property {boolean} hasNext
 * @property {{ marks: { components: Record<string, { state: string }> } } | null} picture
 */

export {};
