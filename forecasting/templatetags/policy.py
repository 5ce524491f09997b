from django import template

from forecasting.policy import wording

register = template.Library()
register.filter(wording.whole)
register.filter(wording.days)
register.filter(wording.min_max)
register.filter(wording.goal_in_words)
register.filter(wording.verdict)
register.filter(wording.difference)
