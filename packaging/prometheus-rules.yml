# Alert rules for the stations that Prometheus scrapes as the job "dsc".
groups:
  - name: dsc
    rules:
      - alert: DscAlertUnacknowledged
        expr: dsc_incidents_unanswered > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: A distress has waited over a minute for an answer at {{ $labels.instance }}
      - alert: DscRadioDeaf
        expr: dsc_radio_up == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: The radio at {{ $labels.site }} hears nothing
      - alert: DscSiteLost
        expr: dsc_station_reachable == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: Nothing is heard from {{ $labels.station }}
      - alert: DscWatchNotKept
        expr: dsc_watching == 0 or up{job="dsc"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: The watch is not being kept at {{ $labels.instance }}
      - alert: DscFeedDown
        expr: dsc_feed_up == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.feed }} is down at {{ $labels.instance }}"
