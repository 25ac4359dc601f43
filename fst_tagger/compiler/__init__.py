"""From a grammar to the bytes of an artifact, one module a step.

rule_transducer, local_extension and determinize make each rule's machine. compose and minimize
add it to the machine so far, stages keeps to the budget, and pack writes the tables.
"""
