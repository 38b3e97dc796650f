import { defineSignature, readOptions } from "@x/core/internal";
import { Module } from "./module.js";

/** A module without options. It refuses any, so that one meant for another class is never ignored. */
export abstract class PlainModule extends Module {
  /** @internal */
  static readonly signature = defineSignature();

  constructor(options?: Record<string, never>) {
    super();
    readOptions(new.target.name, options, {});
  }
}
