/** Unwinds a method from wherever it is when the run must end. */
export class Interruption extends Error {}

/** The interruption that a wrapper may catch, to return at once an answer that it already has. */
export class TimeUp extends Interruption {}
