#!/usr/bin/env node
// A package manager links this file before anything is built.
import "../dist/cli/main.js";
