#!/usr/bin/env node
// npm links a command only if its file exists at install time, and in a clone dist/ is built after that.
import '../../dist/skerry.js';
