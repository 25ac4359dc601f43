"""Run `vislcg3`, which defines what a constraint grammar means."""

import subprocess


def cohort_stream(sentences, readings_of):
    def cohort(word):
        return f'"<{word}>"\n' + "".join(f'\t"w" {each}\n' for each in readings_of(word))

    return "".join("".join(map(cohort, words)) + "<STREAMCMD:FLUSH>\n" for words in sentences)


def command(grammar):
    return ["vislcg3", "--single-run", "--grammar", str(grammar)]


def remaining(grammar, stream):
    done = subprocess.run(
        command(grammar), input=stream, capture_output=True, text=True, check=True
    )
    return readings_in(done.stdout)


def readings_in(output):
    """Each token's readings, joined as our tags are."""
    cohorts = []
    for line in output.split("\n"):
        if line.startswith('"<'):
            cohorts.append([])
        elif line.startswith("\t"):
            cohorts[-1].append(line.removeprefix('\t"w" ').strip().replace(" ", "+"))
    return ["|".join(readings) for readings in cohorts]
