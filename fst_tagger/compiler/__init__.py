"""From a grammar to the bytes of an artifact, one module a step.

rule_transducer and local_extension make each rule's transducer. rule_machine has automata/
determinize it and compose it with the machine so far. stages keeps to the budget, and pack writes
the tables.
"""
