from datetime import UTC, datetime, timedelta

from django.utils import timezone


def on_wall_clock(shown: datetime) -> datetime:
    """The moment when the site's clocks show this. About a clock change it is the later of the two readings."""
    zone = timezone.get_current_timezone()
    return max(shown.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))


def days_later(moment: datetime, days: int) -> datetime:
    """The same time on the wall clock, even across a clock change."""
    return on_wall_clock(timezone.localtime(moment) + timedelta(days=days)) if days else moment.astimezone(UTC)


def has_passed(deadline: datetime | None, moment: datetime) -> bool:
    """A deadline is shown to the minute, and the whole of that minute is in time."""
    return deadline is not None and moment.timestamp() // 60 > deadline.timestamp() // 60
