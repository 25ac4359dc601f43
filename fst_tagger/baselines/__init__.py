"""The stochastic taggers that rules are measured against. docs/baselines.md describes them."""
