"""The stochastic taggers that rules are measured against. baselines.md describes them."""
