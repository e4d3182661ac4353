#!/usr/bin/env python3
"""Run the glad package that lies beside this file."""

import runpy

runpy.run_module("glad", run_name="__main__")
