const DECAY = 0.95;
const RESCALE_ABOVE = 1e100;

/**
 * VSIDS: the variables that may be unassigned, in a binary heap with those first that took part in
 * recent conflicts. The scores only order the search and decide nothing.
 */
export class Activity {
  private readonly scores: number[] = [];
  private readonly heap: number[] = [];
  /** Each variable's place in the heap, or -1. */
  private readonly places: number[] = [];
  private increment = 1;

  addVariable(): void {
    this.scores.push(0);
    this.insert(this.places.push(-1) - 1);
  }

  insert(variable: number): void {
    if (this.places[variable] < 0) this.rise(variable, this.heap.push(variable) - 1);
  }

  bump(variable: number): void {
    const { scores } = this;
    scores[variable] += this.increment;
    if (scores[variable] > RESCALE_ABOVE) {
      for (let each = 0; each < scores.length; each++) scores[each] /= RESCALE_ABOVE;
      this.increment /= RESCALE_ABOVE;
    }
    if (this.places[variable] >= 0) this.rise(variable, this.places[variable]);
  }

  /** Makes all earlier bumps count for less. */
  decay(): void {
    this.increment /= DECAY;
  }

  removeBest(): number | undefined {
    const last = this.heap.pop();
    if (last === undefined) return undefined;
    const best = this.heap.length > 0 ? this.heap[0] : last;
    if (best !== last) this.sink(last);
    this.places[best] = -1;
    return best;
  }

  private rise(variable: number, from: number): void {
    const { heap, scores } = this;
    let place = from;
    while (place > 0 && scores[heap[(place - 1) >> 1]] < scores[variable]) {
      this.put(heap[(place - 1) >> 1], place);
      place = (place - 1) >> 1;
    }
    this.put(variable, place);
  }

  private sink(variable: number): void {
    const { heap, scores } = this;
    let place = 0;
    for (let child = 1; child < heap.length; child = 2 * place + 1) {
      if (child + 1 < heap.length && scores[heap[child + 1]] > scores[heap[child]]) child++;
      if (scores[heap[child]] <= scores[variable]) break;
      this.put(heap[child], place);
      place = child;
    }
    this.put(variable, place);
  }

  private put(variable: number, place: number): void {
    this.heap[place] = variable;
    this.places[variable] = place;
  }
}
