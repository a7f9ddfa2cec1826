"""What a long job's process runs. It imports no Dash, which would double its memory."""

from fishdash.scenario.base import Scenario
from fishdash.scenario.jobs import KeptJob, Progress


def finish_job(scenario: Scenario, name: str, progress: Progress) -> KeptJob:
    job = scenario.run().job(name)
    return {"fingerprint": job.fingerprint, "summary": job.finish(progress)}
