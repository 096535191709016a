/**
 * What the search has cost so far. Its strategies take turns by this count and not by the clock,
 * so the same program always gets the same answer.
 */
export class Effort {
  /** One unit is about one step on known values. */
  work = 0;
  /** An estimate of the memory that is held. */
  bytes = 0;

  /** Counts a call of the solver on so many constraints. */
  reason(constraints: number): void {
    this.work += 20 + constraints * (20 + constraints / 2);
  }
}
