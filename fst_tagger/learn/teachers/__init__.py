"""Teachers: slow, accurate taggers that label raw text for the rule learner to learn from."""
