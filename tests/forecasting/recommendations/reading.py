from html import unescape

from django.utils.html import strip_tags


def text_of(response):
    return " ".join(
        unescape(strip_tags(response.text.replace("</d", " </d").replace("</td", " </td"))).split()
    )
