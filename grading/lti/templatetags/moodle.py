from django import template

from grading.courses.models import Course
from grading.lti.models import CourseLink, Delivery
from grading.lti.people import waiting_members
from grading.lti.queue import undelivered

register = template.Library()


@register.simple_tag
def uses_moodle() -> bool:
    return CourseLink.objects.exists()


@register.filter
def needs_attention_in_moodle(course: Course) -> bool:
    """Whether a student waits to be let in, or a grade will not arrive by itself."""
    link = CourseLink.objects.filter(course=course).select_related("platform").first()
    if not link:
        return False
    stopped = undelivered(link).filter(state=Delivery.State.STOPPED)
    return bool(link.fault) or link.seems_reset or waiting_members(link).exists() or stopped.exists()
