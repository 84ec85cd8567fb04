"""Lets the page of a UAT or UAD request, whose subject lies below this one, show what it costs."""

from django import template

from dispatchcore.coverage.cost import cost_of_request

register = template.Library()


register.filter("coverage_cost", cost_of_request)
