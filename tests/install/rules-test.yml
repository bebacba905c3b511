rule_files: [../../packaging/prometheus-rules.yml]
tests:
  - interval: 1m
    input_series:
      - {series: dsc_incidents_unanswered, values: 0 1 1 1}
      - {series: 'dsc_radio_up{site="Geta"}', values: 1 0 0 0}
      - {series: 'dsc_station_reachable{station="Hanko"}', values: 1 0 0 0}
    promql_expr_test:
      - {expr: ALERTS, eval_time: 0m, exp_samples: []}
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 3m
        exp_samples:
          - {labels: '{alertname="DscAlertUnacknowledged"}', value: 1}
          - {labels: '{alertname="DscRadioDeaf"}', value: 1}
          - {labels: '{alertname="DscSiteLost"}', value: 1}
