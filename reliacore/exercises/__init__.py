"""Exercises: setting, marking and solving them."""


class Exercise: ...


class Feedback: ...


def exercise() -> Exercise:
    raise NotImplementedError
