"""Builds the archives and the wheels, which run without .NET. docs/install.md is the manual."""
