"""The native engine and the reference engine, and the contract that both keep."""
