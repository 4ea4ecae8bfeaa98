import pytest

import tribo


@pytest.fixture
def like_ours():
    """Our solver called as an outside one, giving only `outputs`, each scaled by its factor."""

    def make(**outputs):
        def solver(inputs):
            result = tribo.solve(inputs)
            return {name: result[name] * factor for name, factor in outputs.items()}

        return solver

    return make


@pytest.fixture
def scope_file(work):
    def write(outputs, ranges="", model="squeeze-film", name="scope.toml"):
        text = f'format = 1\nmodel = "{model}"\nuse = "A test"\n[outputs]\n{outputs}\n[range]\n{ranges}\n'
        (work / name).write_text(text, "utf-8")
        return work / name

    return write
