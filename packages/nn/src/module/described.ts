import type { Signature } from "@x/core/internal";
import { Module } from "./module.js";

/** A module that prints all the arguments which its signature names. */
export abstract class DescribedModule extends Module {
  protected override printedOptions(): Record<string, unknown> {
    const { signature } = this.constructor as unknown as { signature: Signature };
    return Object.fromEntries(Object.entries(signature.argumentsOf(this) ?? {}).filter(([, value]) => value !== false));
  }
}
