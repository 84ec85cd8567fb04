from django.db import models


class Desk(models.Model):
    """The one row that every change locks. Its version tells a board whether anything has changed."""

    version = models.CharField(max_length=16, default="0")

    def __str__(self) -> str:
        return self.version


class Heartbeat(models.Model):
    """When the sweep last ran, in seconds since the epoch. Apart from the desk, so that it never waits for it."""

    swept_at = models.FloatField(default=0)

    def __str__(self) -> str:
        return str(self.swept_at)


class Deadline(models.Model):
    key = models.CharField(max_length=200, unique=True)
    kind = models.CharField(max_length=50)
    subject = models.CharField(max_length=100, blank=True)
    due_at = models.DateTimeField("due")
    rank = models.SmallIntegerField(default=0)
    fired_at = models.DateTimeField("fired", null=True, blank=True)
    attempts = models.PositiveIntegerField("failed attempts", default=0)
    retry_at = models.DateTimeField(null=True, blank=True)
    error = models.TextField("last error", blank=True)

    class Meta:
        verbose_name = "timer"
        indexes = [models.Index(fields=["due_at"], condition=models.Q(fired_at=None), name="deadline_pending")]

    def __str__(self) -> str:
        return self.key


class Job(models.Model):
    """Work that takes too long for a request. It runs in a process of its own, and a page follows its progress."""

    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    kind = models.CharField(max_length=50)
    given = models.JSONField()
    user_id = models.BigIntegerField(null=True)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    progress = models.FloatField(default=0)
    doing = models.CharField(max_length=100, default="Waiting to start")
    heard_at = models.FloatField(default=0)  # seconds since the epoch
    result = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"

    @property
    def is_over(self) -> bool:
        return self.state in (self.State.DONE, self.State.FAILED)
