import type { Instruction, Operand } from "../../ir/module.js";

/** In the order of `Site.operands`. */
export function operandsOf(instruction: Instruction): readonly Operand[] {
  switch (instruction.kind) {
    case "move":
    case "convert":
      return [instruction.value];
    case "arithmetic":
    case "branch":
      return [instruction.left, instruction.right];
    case "float":
      return instruction.operands;
    case "offset":
      return [instruction.base, instruction.index];
    case "call":
      return [instruction.callee, ...instruction.arguments];
    case "load":
      return instruction.order ? [instruction.address, instruction.order] : [instruction.address];
    case "store": {
      const { address, value, order } = instruction;
      return order ? [address, value, order] : [address, value];
    }
    case "copy":
      return [instruction.to, instruction.from, instruction.size];
    case "fill":
      return [instruction.to, instruction.byte, instruction.size];
    case "allocate":
      return [instruction.size];
    case "release":
    case "free":
    case "size":
    case "park":
    case "wake":
      return [instruction.address];
    case "wait":
      return instruction.holder ? [instruction.address, instruction.holder] : [instruction.address];
    case "spawn":
      return [instruction.routine, instruction.argument];
    case "start":
    case "join":
    case "finished":
      return [instruction.handle];
    case "fence":
      return [instruction.order];
    case "return":
      return instruction.value ? [instruction.value] : [];
    case "finish":
      return [instruction.result];
    case "halt":
      return [instruction.status];
    default:
      return [];
  }
}

export function targetOf(instruction: Instruction): number | undefined {
  return "target" in instruction ? instruction.target : undefined;
}
