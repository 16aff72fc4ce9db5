import { NetError } from "@solder-os/netsocket";

export function refuse(problem: string): never {
  throw new NetError("PARAMETER", problem);
}

export function checkRange(name: string, value: number, least: number, most: number): number {
  if (typeof value === "number" && (value | 0) === value && value >= least && value <= most) return value;
  return refuse(`${name} must be an integer from ${least} to ${most}, but is ${value}`);
}
