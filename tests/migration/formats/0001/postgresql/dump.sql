CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);


CREATE TABLE public.attempts (
    id text NOT NULL,
    evaluation_id text NOT NULL,
    worker_id text NOT NULL,
    state text NOT NULL,
    started_at timestamp with time zone NOT NULL,
    lease_until timestamp with time zone NOT NULL,
    ended_at timestamp with time zone,
    outcome text,
    fault text,
    reason text NOT NULL,
    log text NOT NULL,
    seconds double precision
);


CREATE TABLE public.estimates (
    study_id text NOT NULL,
    step integer NOT NULL,
    evaluations integer NOT NULL,
    estimate json NOT NULL,
    created_at timestamp with time zone NOT NULL
);


CREATE TABLE public.evaluations (
    id text NOT NULL,
    study_id text NOT NULL,
    number integer NOT NULL,
    u json NOT NULL,
    inputs json NOT NULL,
    digest text NOT NULL,
    source text,
    state text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    outcome text,
    outputs json NOT NULL,
    reason text NOT NULL,
    finished_at timestamp with time zone,
    finish_order integer,
    crashes integer NOT NULL,
    deaths integer NOT NULL,
    presumed boolean NOT NULL,
    faulted_at timestamp with time zone,
    faulted_on text,
    publications integer NOT NULL,
    publish_at timestamp with time zone NOT NULL
);


CREATE TABLE public.offers (
    worker_id text NOT NULL,
    model text NOT NULL,
    fingerprint text NOT NULL,
    seats integer,
    proven_at timestamp with time zone,
    outages integer NOT NULL,
    crashes integer NOT NULL,
    crashing_since timestamp with time zone,
    rest_until timestamp with time zone,
    last_words text NOT NULL
);


CREATE TABLE public.studies (
    id text NOT NULL,
    key text,
    name text NOT NULL,
    definition json NOT NULL,
    model text NOT NULL,
    fingerprint text,
    budget integer NOT NULL,
    status text NOT NULL,
    message text,
    created_at timestamp with time zone NOT NULL,
    target_beta double precision,
    family text NOT NULL,
    origin json,
    verification json,
    file text,
    news integer NOT NULL,
    news_seen integer NOT NULL,
    declined integer NOT NULL,
    ending boolean NOT NULL,
    steps integer NOT NULL,
    learner_state json,
    step_seconds double precision,
    run_seconds double precision,
    claimed_at timestamp with time zone,
    fence integer NOT NULL,
    lease_until timestamp with time zone
);


CREATE TABLE public.tokens (
    id text NOT NULL,
    digest text NOT NULL,
    role text NOT NULL,
    name text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone
);


CREATE TABLE public.workers (
    id text NOT NULL,
    host text NOT NULL,
    slots integer NOT NULL,
    stopping boolean NOT NULL,
    study_id text,
    created_at timestamp with time zone NOT NULL,
    seen_at timestamp with time zone NOT NULL,
    alive_until timestamp with time zone NOT NULL
);


INSERT INTO public.alembic_version VALUES ('0001');


INSERT INTO public.attempts VALUES ('177bcd201b9744f9b9cea13c740def74', '59eb1023faa94eeabf1523b6cc34b7a8', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:43.214785+09', '2026-12-21 12:07:43.214785+09', '2026-12-21 12:05:43.393965+09', 'ok', NULL, '', '', 0.15420520199995735);
INSERT INTO public.attempts VALUES ('ceeaf82e6f2c4574bda1be40016e89fe', '2dbdec43d9df40b4b116e65260bb169f', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:43.451904+09', '2026-12-21 12:07:43.451904+09', '2026-12-21 12:05:43.590547+09', NULL, 'crash', 'the solver exited with code 139: bad element 17: φ < 0', 'bad element 17: φ < 0
', 0.12124449799989634);
INSERT INTO public.attempts VALUES ('48ea0123b5584a28a34f93811c1761f7', '2dbdec43d9df40b4b116e65260bb169f', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:43.616932+09', '2026-12-21 12:07:43.616932+09', '2026-12-21 12:05:43.786649+09', 'ok', NULL, '', '', 0.1391590069999893);
INSERT INTO public.attempts VALUES ('3139d3ea42b8498dadaa362de7bb6f7f', 'bf1c2552fe6244caaed4f479b7a4965d', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:43.859279+09', '2026-12-21 12:07:43.859279+09', '2026-12-21 12:05:44.034988+09', 'ok', NULL, '', '', 0.14823666000006597);
INSERT INTO public.attempts VALUES ('283727b940d147af83b687f21ae75628', 'c17606c124014dfc85813a9802ad3cdd', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:44.108546+09', '2026-12-21 12:07:44.108546+09', '2026-12-21 12:05:44.27953+09', 'non_converged', NULL, 'the solver''s residual grows', '', 0.1496948970000176);
INSERT INTO public.attempts VALUES ('d0bceb455fa6403f972dcd6ee33464e6', '6c1b056c3cb8493e99dd7fcc2f89a908', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:44.366762+09', '2026-12-21 12:07:44.366762+09', '2026-12-21 12:05:44.48464+09', 'incompatible', NULL, 'collapse under own weight', '', 0.0964857789999769);
INSERT INTO public.attempts VALUES ('3a18ee38833c4e5a813a7c2953f1a0db', '0b291859ab924e0e8132de522461f6b1', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:44.579649+09', '2026-12-21 12:07:44.579649+09', '2026-12-21 12:05:44.768814+09', 'ok', NULL, '', '', 0.17225387500002398);
INSERT INTO public.attempts VALUES ('051ba7e614014f62bf095ee890c55423', '6985c13bc36c465e9993a4a104f3eb85', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:44.835988+09', '2026-12-21 12:07:44.835988+09', '2026-12-21 12:05:45.006482+09', 'ok', NULL, '', '', 0.14831674900005964);
INSERT INTO public.attempts VALUES ('6ea39304de374ad781260dad436a1f9e', 'a1e938817b0b44d7801d22370a0a0f2e', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:45.317406+09', '2026-12-21 12:07:45.317406+09', '2026-12-21 12:05:45.518899+09', 'incompatible', NULL, 'collapse under own weight', '', 0.17955117699989387);
INSERT INTO public.attempts VALUES ('948300b85f7e4b3b876364f367315a93', '38a3088ae620464898fbf24a9a012cd7', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:45.809286+09', '2026-12-21 12:07:45.809286+09', '2026-12-21 12:05:45.98191+09', 'incompatible', NULL, 'collapse under own weight', '', 0.15574711299996125);
INSERT INTO public.attempts VALUES ('85a2280b8e0643bbab39ff5adcb2c963', '66ce62c7e7874b0fa8c441bae8c1a9ac', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:46.271256+09', '2026-12-21 12:07:46.271256+09', '2026-12-21 12:05:46.442163+09', 'incompatible', NULL, 'collapse under own weight', '', 0.14030775699984588);
INSERT INTO public.attempts VALUES ('619e48c119f442a4ac52d6c175fbf180', '95c6590c175445569a1d63240d8b43e3', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:46.649305+09', '2026-12-21 12:07:46.649305+09', '2026-12-21 12:05:46.749989+09', 'ok', NULL, '', '', 0.07789598499994099);
INSERT INTO public.attempts VALUES ('48d422a17cab40b389b2c874c23e173c', 'c31b78fbaac542cc9883e7dce5991d83', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:46.989263+09', '2026-12-21 12:07:46.989263+09', '2026-12-21 12:05:47.078082+09', 'incompatible', NULL, 'collapse under own weight', '', 0.06555326000011519);
INSERT INTO public.attempts VALUES ('34eb73d5ac824dedb6cfea34e39aea6b', '10a30712487c41daa72d88df11c2c381', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:47.67139+09', '2026-12-21 12:07:47.67139+09', '2026-12-21 12:05:48.048923+09', 'ok', NULL, '', '', 0.3331568270000389);
INSERT INTO public.attempts VALUES ('2bcd3e5cb0364b05a794f26d2e4ca094', '7269453fa5cc452c8b3e860f6bd40139', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:48.464499+09', '2026-12-21 12:07:48.464499+09', '2026-12-21 12:05:48.5936+09', 'incompatible', NULL, 'collapse under own weight', '', 0.10695288700003402);
INSERT INTO public.attempts VALUES ('9126520d210d42a9974c916122ab2365', '353f677acee64b77b99663baa3b3b77d', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:48.714166+09', '2026-12-21 12:07:48.714166+09', '2026-12-21 12:05:48.789164+09', 'ok', NULL, '', '', 0.0641743469998346);
INSERT INTO public.attempts VALUES ('1f30eed8e72442f9a6d4b55918d1410a', '804db73463f44f7e9ea5c02cccbe92d6', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:48.992662+09', '2026-12-21 12:07:48.992662+09', '2026-12-21 12:05:49.082889+09', 'ok', NULL, '', '', 0.07225690299992493);
INSERT INTO public.attempts VALUES ('e68c66de807347bfa6b6b4e53fbab073', '176a8906c5df488f8f492c52c92cc96a', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:49.380761+09', '2026-12-21 12:07:49.380761+09', '2026-12-21 12:05:49.575256+09', 'ok', NULL, '', '', 0.1692039280001154);
INSERT INTO public.attempts VALUES ('d8e8f88c96b64ecdad1e3db8df791996', '9fef532c92904107b697fbeabd8d9ade', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:49.821249+09', '2026-12-21 12:07:49.821249+09', '2026-12-21 12:05:49.914538+09', 'ok', NULL, '', '', 0.07714474199997312);
INSERT INTO public.attempts VALUES ('031b8c0bac184612aa93c051fd545de9', '4322b74f37ee464c9cd0e785d821e546', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:50.226497+09', '2026-12-21 12:07:50.226497+09', '2026-12-21 12:05:50.443558+09', 'ok', NULL, '', '', 0.1963738590000048);
INSERT INTO public.attempts VALUES ('65ef0c6a37284341a7b15d09db600029', '5e51ed8ee03e4ce9b4d0956d72e67b7e', '4a085fe50417494281a9f104ad83959b', 'reported', '2026-12-21 12:05:50.645085+09', '2026-12-21 12:07:50.645085+09', '2026-12-21 12:05:50.822433+09', 'ok', NULL, '', '', 0.15916194500005076);
INSERT INTO public.attempts VALUES ('60acf70296624f8d8409bf49e43b0f1e', '4c65130a56dd4bbbb51da3033c5c37bf', '1d3fde14a7fb40d1a0d2c65a89147ca5', 'reported', '2026-12-21 12:05:53.06003+09', '2026-12-21 12:07:53.06003+09', '2026-12-21 12:05:53.148278+09', 'ok', NULL, '', '', 0.07517975599989768);
INSERT INTO public.attempts VALUES ('3e9d1ae288a34fb9a7747267eb504e13', 'ec43337e5bf44b6f970d22a269823bdb', '1d3fde14a7fb40d1a0d2c65a89147ca5', 'reported', '2026-12-21 12:05:53.220008+09', '2026-12-21 12:07:53.220008+09', '2026-12-21 12:05:53.585482+09', 'ok', NULL, '', '', 0.3421535850000055);
INSERT INTO public.attempts VALUES ('fdc27a96ac994ad5be57469916683050', 'b49072e6ee9f461d8ff6688c9b0bd4ba', '1d3fde14a7fb40d1a0d2c65a89147ca5', 'reported', '2026-12-21 12:05:53.885701+09', '2026-12-21 12:07:53.885701+09', '2026-12-21 12:05:54.132718+09', 'ok', NULL, '', '', 0.23453870800017285);
INSERT INTO public.attempts VALUES ('fd16d72141f34d979bd852843f8e1716', 'a37b1d4a2e4d41d0897cdc12bc736abd', '1d3fde14a7fb40d1a0d2c65a89147ca5', 'reported', '2026-12-21 12:05:54.176723+09', '2026-12-21 12:07:54.176723+09', '2026-12-21 12:05:54.519037+09', 'ok', NULL, '', '', 0.297308122000004);
INSERT INTO public.attempts VALUES ('b64d6ccd8e02435c9fa4e3ed712d56f9', '7bb9106a558c421ab33c70a7dc28aaf1', '1d3fde14a7fb40d1a0d2c65a89147ca5', 'reported', '2026-12-21 12:05:54.568586+09', '2026-12-21 12:07:54.568586+09', '2026-12-21 12:05:54.795698+09', 'incompatible', NULL, 'collapse under own weight', '', 0.17694906800011267);
INSERT INTO public.attempts VALUES ('3fed36e8c0d1412bbbd381425c9cac74', '6f448d24a6544fcb904aab8da56a518b', '1d3fde14a7fb40d1a0d2c65a89147ca5', 'reported', '2026-12-21 12:05:54.88548+09', '2026-12-21 12:07:54.88548+09', '2026-12-21 12:05:54.989965+09', 'ok', NULL, '', '', 0.07225582599994596);
INSERT INTO public.attempts VALUES ('f69c82e203d34d8fb571b16c516d0962', '611d4a671989427087b8d3e8c5baaf50', '1d3fde14a7fb40d1a0d2c65a89147ca5', 'reported', '2026-12-21 12:05:55.028764+09', '2026-12-21 12:07:55.028764+09', '2026-12-21 12:05:55.21711+09', 'ok', NULL, '', '', 0.1623071629999231);
INSERT INTO public.attempts VALUES ('bf8f6b28c73243809201afe7ddef7d10', '5265f64f905440d187904fc96b47961a', '1d3fde14a7fb40d1a0d2c65a89147ca5', 'reported', '2026-12-21 12:05:55.489741+09', '2026-12-21 12:07:55.489741+09', '2026-12-21 12:05:55.719738+09', 'incompatible', NULL, 'collapse under own weight', '', 0.1890890810000201);
INSERT INTO public.attempts VALUES ('89a69c0c950d4307a1a5a1c0caf4c20e', '9b7dcff3738d4b4dadce59842b069450', '1d3fde14a7fb40d1a0d2c65a89147ca5', 'reported', '2026-12-21 12:05:56.002229+09', '2026-12-21 12:07:56.002229+09', '2026-12-21 12:05:56.178151+09', 'incompatible', NULL, 'collapse under own weight', '', 0.15723988199988526);
INSERT INTO public.attempts VALUES ('1bac1b57715a403daa1106e9f4c2aa42', '32ba97e1e1b949c180ac4b6cf858d9eb', '1d3fde14a7fb40d1a0d2c65a89147ca5', 'reported', '2026-12-21 12:05:56.437418+09', '2026-12-21 12:07:56.437418+09', '2026-12-21 12:05:56.654331+09', 'incompatible', NULL, 'collapse under own weight', '', 0.20260509900003854);
INSERT INTO public.attempts VALUES ('5f8a101409e748b08f9ee37b7971b29b', '6eae32d110a34646950741f01a61444e', '1d3fde14a7fb40d1a0d2c65a89147ca5', 'reported', '2026-12-21 12:05:56.91908+09', '2026-12-21 12:07:56.91908+09', '2026-12-21 12:05:57.122448+09', 'ok', NULL, '', '', 0.18436387899987494);
INSERT INTO public.attempts VALUES ('1914a9173fb94c99ae26b385b5a036b5', '15bb3a21d9474a62bfe18c5f6246e04a', '1d3fde14a7fb40d1a0d2c65a89147ca5', 'running', '2026-12-21 12:05:57.393603+09', '2026-12-21 12:07:57.393603+09', NULL, NULL, NULL, '', '', NULL);


INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 1, 0, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:43.137883+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 2, 1, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:43.427137+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 3, 2, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:43.826568+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 4, 3, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:44.062501+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 5, 4, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:44.320028+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 6, 5, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:44.544269+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 7, 6, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:44.792514+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 8, 7, '{"pf": 0.0026127762212264966, "pf_interval": [0.0001552753914162559, 0.0035755284277253848], "beta": 2.7927904925295106, "beta_interval": [2.689726647751141, 3.6063361602844455], "pf_imputed": 0.0027857208702497605, "p_incompatible": 0.004023922330660333, "p_incompatible_interval": [0.0, 0.5080105985820985], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:05:45.298229+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 9, 8, '{"pf": 0.001825714359781255, "pf_interval": [0.00025857557305707286, 0.002651415054644265], "beta": 2.9068031737326487, "beta_interval": [2.7880381355187596, 3.4717118295176723], "pf_imputed": 0.0027139018084226334, "p_incompatible": 0.00511821212382527, "p_incompatible_interval": [0.0, 0.3031793081511512], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 33% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0008 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:05:45.787793+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 10, 9, '{"pf": 0.0014317784006835383, "pf_interval": [0.00034822349268759747, 0.0023764463423569596], "beta": 2.9820174462401066, "beta_interval": [2.8233212105575607, 3.3909740363933376], "pf_imputed": 0.0027984130708664802, "p_incompatible": 0.010085403589271725, "p_incompatible_interval": [0.0007724064916695132, 0.29975628467680493], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 49% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:05:46.2401+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 11, 10, '{"pf": 0.0011066548308492222, "pf_interval": [0.0005964145311293646, 0.0019413455916472515], "beta": 3.0600081531381647, "beta_interval": [2.887538473664868, 3.240589295126662], "pf_imputed": 0.0027043026957013915, "p_incompatible": 0.012466266773488163, "p_incompatible_interval": [0.0006565013116543157, 0.2902356718565942], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 60% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0007 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:05:46.630707+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 12, 11, '{"pf": 0.0012299575597921088, "pf_interval": [0.0008154450568848852, 0.0023899833486243937], "beta": 3.0282291084059425, "beta_interval": [2.821499802308859, 3.150324851926372], "pf_imputed": 0.002734072411724843, "p_incompatible": 0.030730256335986812, "p_incompatible_interval": [0.0013419277612802475, 0.5506216549431089], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 56% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0005 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:05:46.966413+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 13, 12, '{"pf": 0.001259486779155748, "pf_interval": [0.000972868165357461, 0.0017443429100202487], "beta": 3.021052889595953, "beta_interval": [2.921036830885413, 3.098392367058107], "pf_imputed": 0.002804659034940436, "p_incompatible": 0.014311090306170149, "p_incompatible_interval": [0.000624424344417266, 0.31189367218006586], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 56% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:05:47.596864+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 17, 16, '{"pf": 0.001260407541707849, "pf_interval": [0.0010664061258595715, 0.0014931457684580593], "beta": 3.020831609021893, "beta_interval": [2.9691455053490494, 3.0710866789119624], "pf_imputed": 0.0027844308490883145, "p_incompatible": 0.010174603550580818, "p_incompatible_interval": [0.001767897582772992, 0.05779231210913483], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0004 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:05:49.34617+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 18, 17, '{"pf": 0.0012950082250575853, "pf_interval": [0.0010940389096920453, 0.001511732953729504], "beta": 3.0126216031109676, "beta_interval": [2.96534201674988, 3.0634404048594766], "pf_imputed": 0.0027754987740962753, "p_incompatible": 0.010148070773350781, "p_incompatible_interval": [0.0029086303976748437, 0.06953089550395702], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0002 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:05:49.805106+09');
INSERT INTO public.estimates VALUES ('4fdb3f28cb784bc68520aeedc8a883bb', 2, 1, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:53.178091+09');
INSERT INTO public.estimates VALUES ('4fdb3f28cb784bc68520aeedc8a883bb', 5, 4, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:54.550299+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 14, 13, '{"pf": 0.001236387984191976, "pf_interval": [0.0010305110452098422, 0.0017035641058375697], "beta": 3.026653056852176, "beta_interval": [2.928398713279054, 3.0812951931450585], "pf_imputed": 0.0027488874005767833, "p_incompatible": 0.007767834047653963, "p_incompatible_interval": [0.0, 0.11418521864508417], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:05:48.406116+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 15, 14, '{"pf": 0.0012737241222811441, "pf_interval": [0.0010245021240824085, 0.0015048806183537867], "beta": 3.017647750392991, "beta_interval": [2.9667392172834113, 3.083035914590904], "pf_imputed": 0.002763968799637994, "p_incompatible": 0.011432770814498871, "p_incompatible_interval": [0.0024279721259249007, 0.09114658854985751], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:05:48.694504+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 21, 20, '{"pf": 0.0012810943852883468, "pf_interval": [0.0011171150633955567, 0.0014686430242967846], "beta": 3.015898659962035, "beta_interval": [2.974226048259503, 3.0571894567524325], "pf_imputed": 0.0027790050852641015, "p_incompatible": 0.01039070518037324, "p_incompatible_interval": [0.002604855270293436, 0.04755088275163809], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [{"values": {"strength": 6.5384615384465885, "load": 6.538461538463785}, "influence": {"strength": 0.8320502943385754, "load": -0.5547001962241316}, "beta": 2.773500981135685, "share": 1.0000000000000007}], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 12:05:51.289904+09');
INSERT INTO public.estimates VALUES ('4fdb3f28cb784bc68520aeedc8a883bb', 3, 2, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:53.70608+09');
INSERT INTO public.estimates VALUES ('4fdb3f28cb784bc68520aeedc8a883bb', 7, 6, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:55.017415+09');
INSERT INTO public.estimates VALUES ('4fdb3f28cb784bc68520aeedc8a883bb', 9, 8, '{"pf": 0.0018584257985504906, "pf_interval": [0.00013642098252082547, 0.0026380682638920076], "beta": 2.901243307785802, "beta_interval": [2.7896726006184114, 3.639807473506589], "pf_imputed": 0.002723289277218847, "p_incompatible": 0.0052804474108363265, "p_incompatible_interval": [0.0, 0.255052173579015], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 32% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 12:05:55.962167+09');
INSERT INTO public.estimates VALUES ('4fdb3f28cb784bc68520aeedc8a883bb', 12, 11, '{"pf": 0.0013050928071788302, "pf_interval": [0.0009513464024337286, 0.0019368277334094119], "beta": 3.010266494715467, "beta_interval": [2.8882713476685558, 3.105015147251297], "pf_imputed": 0.0027295709905426394, "p_incompatible": 0.006335834620965345, "p_incompatible_interval": [0.0007222357169501008, 0.14826080633529315], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 52% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 12:05:57.358571+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 16, 15, '{"pf": 0.0012863212049818193, "pf_interval": [0.0010405312762500614, 0.001548949863341332], "beta": 3.014663814027295, "beta_interval": [2.9578528466917744, 3.0784130413612445], "pf_imputed": 0.0027670323672045107, "p_incompatible": 0.011050779626911266, "p_incompatible_interval": [0.0010534419486429986, 0.06979468730824996], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0007 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:05:48.975256+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 19, 18, '{"pf": 0.001254273714559238, "pf_interval": [0.0010621392500220488, 0.001435771194252026], "beta": 3.0223085074169798, "beta_interval": [2.981164776583183, 3.072283524403044], "pf_imputed": 0.0027489705317402307, "p_incompatible": 0.009956070415065948, "p_incompatible_interval": [0.0018582773649283174, 0.06462494691154556], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0002 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:05:50.190271+09');
INSERT INTO public.estimates VALUES ('e5eba66c70294d9c95708e560c7e87eb', 20, 19, '{"pf": 0.0012591358054798844, "pf_interval": [0.0010515698753382442, 0.0014933842675379115], "beta": 3.0211372756561192, "beta_interval": [2.969096428453561, 3.0752672967743173], "pf_imputed": 0.00277560099290738, "p_incompatible": 0.010245706537542806, "p_incompatible_interval": [0.0014659402294770229, 0.06592584535991863], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0002 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:05:50.622368+09');
INSERT INTO public.estimates VALUES ('4fdb3f28cb784bc68520aeedc8a883bb', 1, 0, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:52.150368+09');
INSERT INTO public.estimates VALUES ('4fdb3f28cb784bc68520aeedc8a883bb', 4, 3, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:54.167269+09');
INSERT INTO public.estimates VALUES ('4fdb3f28cb784bc68520aeedc8a883bb', 6, 5, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:54.846311+09');
INSERT INTO public.estimates VALUES ('4fdb3f28cb784bc68520aeedc8a883bb', 8, 7, '{"pf": 0.0026017134208288347, "pf_interval": [0.00020110289725024344, 0.0035167154297450535], "beta": 2.7941628455986076, "beta_interval": [2.6952572383318865, 3.538632222444089], "pf_imputed": 0.002809262188216822, "p_incompatible": 0.00381661224146862, "p_incompatible_interval": [0.00015695662291551098, 0.39527750085084723], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:05:55.45205+09');
INSERT INTO public.estimates VALUES ('4fdb3f28cb784bc68520aeedc8a883bb', 10, 9, '{"pf": 0.0014182900074569253, "pf_interval": [0.00019881339974084673, 0.0022961994118725956], "beta": 2.984914064686541, "beta_interval": [2.8343153564757912, 3.541653916768511], "pf_imputed": 0.0027516590278262383, "p_incompatible": 0.009730943181531362, "p_incompatible_interval": [0.00039178116780201865, 0.20884443129558997], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 49% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 12:05:56.414593+09');
INSERT INTO public.estimates VALUES ('4fdb3f28cb784bc68520aeedc8a883bb', 11, 10, '{"pf": 0.0011425565394368167, "pf_interval": [0.000610860922186034, 0.0021131802374425106], "beta": 3.050433460862913, "beta_interval": [2.8607531027049884, 3.2337597443662514], "pf_imputed": 0.0027139209977881714, "p_incompatible": 0.010118017907565757, "p_incompatible_interval": [0.0005009233174245664, 0.23515222084174944], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 58% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 12:05:56.886549+09');


INSERT INTO public.evaluations VALUES ('66ce62c7e7874b0fa8c441bae8c1a9ac', 'e5eba66c70294d9c95708e560c7e87eb', 10, '[-2.5088944874922143, 1.7259741593031839]', '{"strength": 6.236658268761678, "load": 6.725974159303184}', '83d30179aca41f5e41aa303bb69e8be2', NULL, 'finished', '2026-12-21 12:05:46.2401+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:05:46.442163+09', 11, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:47.261936+09');
INSERT INTO public.evaluations VALUES ('59eb1023faa94eeabf1523b6cc34b7a8', 'e5eba66c70294d9c95708e560c7e87eb', 1, '[0.0, 0.0]', '{"strength": 10.0, "load": 5.0}', '3226293dfca31dfd410ca956015bc3e2', NULL, 'finished', '2026-12-21 12:05:43.137883+09', 'ok', '{"margin": 5.0}', '', '2026-12-21 12:05:43.393965+09', 2, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:44.211065+09');
INSERT INTO public.evaluations VALUES ('0b291859ab924e0e8132de522461f6b1', 'e5eba66c70294d9c95708e560c7e87eb', 6, '[3.4146791125893983, 1.1401607597377121]', '{"strength": 15.122018668884099, "load": 6.140160759737713}', '1b2a2a23f400cc5e520d92d85bf64a20', NULL, 'finished', '2026-12-21 12:05:44.544269+09', 'ok', '{"margin": 8.981857909146386}', '', '2026-12-21 12:05:44.768814+09', 7, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:45.563319+09');
INSERT INTO public.evaluations VALUES ('2dbdec43d9df40b4b116e65260bb169f', 'e5eba66c70294d9c95708e560c7e87eb', 2, '[0.7799256551273145, 3.8212191735719934]', '{"strength": 11.169888482690972, "load": 8.821219173571993}', 'e9d6e505faad7a311aa8cea0ee500d49', NULL, 'finished', '2026-12-21 12:05:43.427137+09', 'ok', '{"margin": 2.3486693091189785}', '', '2026-12-21 12:05:43.786649+09', 3, 1, 0, false, '2026-12-21 12:05:43.590547+09', '4a085fe50417494281a9f104ad83959b', 1, '2026-12-21 12:05:44.615862+09');
INSERT INTO public.evaluations VALUES ('bf1c2552fe6244caaed4f479b7a4965d', 'e5eba66c70294d9c95708e560c7e87eb', 3, '[-0.6599370928000353, -3.2333393007147633]', '{"strength": 9.010094360799947, "load": 1.7666606992852367}', '5513ca86d62d835426bd96d620004970', NULL, 'finished', '2026-12-21 12:05:43.826568+09', 'ok', '{"margin": 7.24343366151471}', '', '2026-12-21 12:05:44.034988+09', 4, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:44.845482+09');
INSERT INTO public.evaluations VALUES ('c17606c124014dfc85813a9802ad3cdd', 'e5eba66c70294d9c95708e560c7e87eb', 4, '[3.368434673282155, -2.983898096757083]', '{"strength": 15.052652009923232, "load": 2.016101903242917}', '4da030e778f10207dfb89d30ecccc1d2', NULL, 'finished', '2026-12-21 12:05:44.062501+09', 'non_converged', '{}', 'the solver''s residual grows', '2026-12-21 12:05:44.27953+09', 5, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:45.073971+09');
INSERT INTO public.evaluations VALUES ('6c1b056c3cb8493e99dd7fcc2f89a908', 'e5eba66c70294d9c95708e560c7e87eb', 5, '[-3.983792298020965, -1.3301875530273308]', '{"strength": 4.02431155296855, "load": 3.669812446972669}', '0f7cf0af99106d207b43f1ab6e4ac4d4', NULL, 'finished', '2026-12-21 12:05:44.320028+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:05:44.48464+09', 6, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:45.335325+09');
INSERT INTO public.evaluations VALUES ('6985c13bc36c465e9993a4a104f3eb85', 'e5eba66c70294d9c95708e560c7e87eb', 7, '[-2.2456231155214366, 1.9892653978380557]', '{"strength": 6.631565326717846, "load": 6.9892653978380554}', '223fc23b483e792d84574cf527290e99', NULL, 'finished', '2026-12-21 12:05:44.792514+09', 'ok', '{"margin": -0.35770007112020963}', '', '2026-12-21 12:05:45.006482+09', 8, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:45.823809+09');
INSERT INTO public.evaluations VALUES ('a1e938817b0b44d7801d22370a0a0f2e', 'e5eba66c70294d9c95708e560c7e87eb', 8, '[-3.3035289965458756, 0.9588030600167861]', '{"strength": 5.044706505181186, "load": 5.958803060016786}', '79f7f5513467e4a654e6af06f1ca3e91', NULL, 'finished', '2026-12-21 12:05:45.298229+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:05:45.518899+09', 9, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:46.314177+09');
INSERT INTO public.evaluations VALUES ('38a3088ae620464898fbf24a9a012cd7', 'e5eba66c70294d9c95708e560c7e87eb', 9, '[-2.7890109741248783, 1.5960682360888634]', '{"strength": 5.816483538812682, "load": 6.596068236088864}', 'a3185d45ef88cfd85c24823ed237d50b', NULL, 'finished', '2026-12-21 12:05:45.787793+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:05:45.98191+09', 10, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:46.798714+09');
INSERT INTO public.evaluations VALUES ('95c6590c175445569a1d63240d8b43e3', 'e5eba66c70294d9c95708e560c7e87eb', 11, '[-2.4132057268152565, 2.001858624097478]', '{"strength": 6.380191409777115, "load": 7.001858624097478}', '7e7c79d479ce5789419963a8a9dde70d', NULL, 'finished', '2026-12-21 12:05:46.630707+09', 'ok', '{"margin": -0.6216672143203628}', '', '2026-12-21 12:05:46.749989+09', 12, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:47.641014+09');
INSERT INTO public.evaluations VALUES ('c31b78fbaac542cc9883e7dce5991d83', 'e5eba66c70294d9c95708e560c7e87eb', 12, '[-2.607966887096036, 2.058881941852505]', '{"strength": 6.0880496693559465, "load": 7.058881941852505}', '1bb0bdef24cc4d5a31b3dcdb66a033c3', NULL, 'finished', '2026-12-21 12:05:46.966413+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:05:47.078082+09', 13, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:47.983379+09');
INSERT INTO public.evaluations VALUES ('10a30712487c41daa72d88df11c2c381', 'e5eba66c70294d9c95708e560c7e87eb', 13, '[-2.439679388475822, 1.6372535387782623]', '{"strength": 6.340480917286267, "load": 6.637253538778262}', 'e324974de940983c1d325290e3e72bb9', NULL, 'finished', '2026-12-21 12:05:47.596864+09', 'ok', '{"margin": -0.29677262149199546}', '', '2026-12-21 12:05:48.048923+09', 14, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:48.665332+09');
INSERT INTO public.evaluations VALUES ('7269453fa5cc452c8b3e860f6bd40139', 'e5eba66c70294d9c95708e560c7e87eb', 14, '[-2.517924620968004, 1.2852195058744038]', '{"strength": 6.223113068547994, "load": 6.285219505874403}', '5573fc30059f82b2a9c7b931eb7208f0', NULL, 'finished', '2026-12-21 12:05:48.406116+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:05:48.5936+09', 15, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:49.457111+09');
INSERT INTO public.evaluations VALUES ('804db73463f44f7e9ea5c02cccbe92d6', 'e5eba66c70294d9c95708e560c7e87eb', 16, '[-0.6077819782197383, -4.128579583917569]', '{"strength": 9.088327032670392, "load": 0.8714204160824313}', 'b9ce88b09c83f97f5d43942a8e982ec4', NULL, 'finished', '2026-12-21 12:05:48.975256+09', 'ok', '{"margin": 8.216906616587961}', '', '2026-12-21 12:05:49.082889+09', 17, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:49.986029+09');
INSERT INTO public.evaluations VALUES ('353f677acee64b77b99663baa3b3b77d', 'e5eba66c70294d9c95708e560c7e87eb', 15, '[-1.4710233820857839, 3.908030518600321]', '{"strength": 7.793464926871325, "load": 8.908030518600322}', '59deb9e87dd3f1f34ca90936f282a7d3', NULL, 'finished', '2026-12-21 12:05:48.694504+09', 'ok', '{"margin": -1.1145655917289972}', '', '2026-12-21 12:05:48.789164+09', 16, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:49.708699+09');
INSERT INTO public.evaluations VALUES ('176a8906c5df488f8f492c52c92cc96a', 'e5eba66c70294d9c95708e560c7e87eb', 17, '[4.174885163961866, 0.1746045267593293]', '{"strength": 16.262327745942798, "load": 5.174604526759329}', '2e64455f0aaa8dbe3ff47dc439c3e045', NULL, 'finished', '2026-12-21 12:05:49.34617+09', 'ok', '{"margin": 11.08772321918347}', '', '2026-12-21 12:05:49.575256+09', 18, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:50.364168+09');
INSERT INTO public.evaluations VALUES ('9fef532c92904107b697fbeabd8d9ade', 'e5eba66c70294d9c95708e560c7e87eb', 18, '[2.7071434537625647, 3.173462765104632]', '{"strength": 14.060715180643847, "load": 8.173462765104633}', 'd02f388a68944fd9e32b53486c6f9fbf', NULL, 'finished', '2026-12-21 12:05:49.805106+09', 'ok', '{"margin": 5.887252415539214}', '', '2026-12-21 12:05:49.914538+09', 19, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:50.814429+09');
INSERT INTO public.evaluations VALUES ('4322b74f37ee464c9cd0e785d821e546', 'e5eba66c70294d9c95708e560c7e87eb', 19, '[-1.399580628720054, 3.0185818121106553]', '{"strength": 7.90062905691992, "load": 8.018581812110655}', '74e0d519847e82a405621edb56efcc2a', NULL, 'finished', '2026-12-21 12:05:50.190271+09', 'ok', '{"margin": -0.11795275519073556}', '', '2026-12-21 12:05:50.443558+09', 20, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:51.21851+09');
INSERT INTO public.evaluations VALUES ('5e51ed8ee03e4ce9b4d0956d72e67b7e', 'e5eba66c70294d9c95708e560c7e87eb', 20, '[-1.7493935800343046, 2.4444475492940523]', '{"strength": 7.375909629948542, "load": 7.444447549294052}', 'c2f81a34a9575052672fdeb515d8cf57', NULL, 'finished', '2026-12-21 12:05:50.622368+09', 'ok', '{"margin": -0.06853791934551001}', '', '2026-12-21 12:05:50.822433+09', 21, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:51.638067+09');
INSERT INTO public.evaluations VALUES ('4c65130a56dd4bbbb51da3033c5c37bf', '4fdb3f28cb784bc68520aeedc8a883bb', 1, '[0.0, 0.0]', '{"strength": 10.0, "load": 5.0}', '3226293dfca31dfd410ca956015bc3e2', NULL, 'finished', '2026-12-21 12:05:52.150368+09', 'ok', '{"margin": 5.0}', '', '2026-12-21 12:05:53.148278+09', 2, 0, 0, false, NULL, NULL, 0, '2026-12-21 12:05:52.150368+09');
INSERT INTO public.evaluations VALUES ('ec43337e5bf44b6f970d22a269823bdb', '4fdb3f28cb784bc68520aeedc8a883bb', 2, '[0.7799256551273145, 3.8212191735719934]', '{"strength": 11.169888482690972, "load": 8.821219173571993}', 'e9d6e505faad7a311aa8cea0ee500d49', NULL, 'finished', '2026-12-21 12:05:53.178091+09', 'ok', '{"margin": 2.3486693091189785}', '', '2026-12-21 12:05:53.585482+09', 3, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:54.185609+09');
INSERT INTO public.evaluations VALUES ('b49072e6ee9f461d8ff6688c9b0bd4ba', '4fdb3f28cb784bc68520aeedc8a883bb', 3, '[-0.6599370928000353, -3.2333393007147633]', '{"strength": 9.010094360799947, "load": 1.7666606992852367}', '5513ca86d62d835426bd96d620004970', NULL, 'finished', '2026-12-21 12:05:53.70608+09', 'ok', '{"margin": 7.24343366151471}', '', '2026-12-21 12:05:54.132718+09', 4, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:54.875167+09');
INSERT INTO public.evaluations VALUES ('a37b1d4a2e4d41d0897cdc12bc736abd', '4fdb3f28cb784bc68520aeedc8a883bb', 4, '[3.368434673282155, -2.983898096757083]', '{"strength": 15.052652009923232, "load": 2.016101903242917}', '4da030e778f10207dfb89d30ecccc1d2', NULL, 'finished', '2026-12-21 12:05:54.167269+09', 'ok', '{"margin": 13.036550106680316}', '', '2026-12-21 12:05:54.519037+09', 5, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:55.176787+09');
INSERT INTO public.evaluations VALUES ('6f448d24a6544fcb904aab8da56a518b', '4fdb3f28cb784bc68520aeedc8a883bb', 6, '[3.4146791125893983, 1.1401607597377121]', '{"strength": 15.122018668884099, "load": 6.140160759737713}', '1b2a2a23f400cc5e520d92d85bf64a20', NULL, 'finished', '2026-12-21 12:05:54.846311+09', 'ok', '{"margin": 8.981857909146386}', '', '2026-12-21 12:05:54.989965+09', 7, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:55.864768+09');
INSERT INTO public.evaluations VALUES ('5265f64f905440d187904fc96b47961a', '4fdb3f28cb784bc68520aeedc8a883bb', 8, '[-3.432260579663321, 0.9573782937630069]', '{"strength": 4.851609130505017, "load": 5.957378293763007}', '069ac81bb2060949bb805bf0ba25571d', NULL, 'finished', '2026-12-21 12:05:55.45205+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:05:55.719738+09', 9, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:56.471435+09');
INSERT INTO public.evaluations VALUES ('32ba97e1e1b949c180ac4b6cf858d9eb', '4fdb3f28cb784bc68520aeedc8a883bb', 10, '[-2.5826632545859103, 1.8388079728128175]', '{"strength": 6.1260051181211335, "load": 6.838807972812818}', 'b2e0f6cabe5c9ef1a2308258525dd7fa', NULL, 'finished', '2026-12-21 12:05:56.414593+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:05:56.654331+09', 11, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:57.433098+09');
INSERT INTO public.evaluations VALUES ('6eae32d110a34646950741f01a61444e', '4fdb3f28cb784bc68520aeedc8a883bb', 11, '[-2.4276444734732996, 1.76131992071641]', '{"strength": 6.358533289790051, "load": 6.76131992071641}', '6a5b5cbee500824f14b87ca6567cf9c0', NULL, 'finished', '2026-12-21 12:05:56.886549+09', 'ok', '{"margin": -0.402786630926359}', '', '2026-12-21 12:05:57.122448+09', 12, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:57.906527+09');
INSERT INTO public.evaluations VALUES ('7bb9106a558c421ab33c70a7dc28aaf1', '4fdb3f28cb784bc68520aeedc8a883bb', 5, '[-3.983792298020965, -1.3301875530273308]', '{"strength": 4.02431155296855, "load": 3.669812446972669}', '0f7cf0af99106d207b43f1ab6e4ac4d4', NULL, 'finished', '2026-12-21 12:05:54.550299+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:05:54.795698+09', 6, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:55.584489+09');
INSERT INTO public.evaluations VALUES ('611d4a671989427087b8d3e8c5baaf50', '4fdb3f28cb784bc68520aeedc8a883bb', 7, '[-2.2456231155214366, 1.9892653978380557]', '{"strength": 6.631565326717846, "load": 6.9892653978380554}', '223fc23b483e792d84574cf527290e99', NULL, 'finished', '2026-12-21 12:05:55.017415+09', 'ok', '{"margin": -0.35770007112020963}', '', '2026-12-21 12:05:55.21711+09', 8, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:56.03711+09');
INSERT INTO public.evaluations VALUES ('9b7dcff3738d4b4dadce59842b069450', '4fdb3f28cb784bc68520aeedc8a883bb', 9, '[-2.8151178816427764, 1.4094629762768864]', '{"strength": 5.777323177535836, "load": 6.409462976276886}', '4aa8be4a72d08e78e55e439b7f09668a', NULL, 'finished', '2026-12-21 12:05:55.962167+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:05:56.178151+09', 10, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:56.983506+09');
INSERT INTO public.evaluations VALUES ('15bb3a21d9474a62bfe18c5f6246e04a', '4fdb3f28cb784bc68520aeedc8a883bb', 12, '[-2.5186076607273513, 1.5657242227848958]', '{"strength": 6.222088508908973, "load": 6.565724222784896}', 'cd1d5fc3259f5e9a0d27bc9aaa14ab6e', NULL, 'running', '2026-12-21 12:05:57.358571+09', NULL, '{}', '', NULL, NULL, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:05:58.390037+09');


INSERT INTO public.offers VALUES ('4a085fe50417494281a9f104ad83959b', 'beam', '18b20ed3a8cc556ce089806c34f8fc1782203b7febcf2c42b9554a2f8524bed4', NULL, '2026-12-21 12:05:50.645085+09', 0, 0, NULL, NULL, '');
INSERT INTO public.offers VALUES ('1d3fde14a7fb40d1a0d2c65a89147ca5', 'beam', '001b9e38ad4c92e078928bff84ef80d914cd6fa4754ec9e23b32325a27dd0faa', NULL, '2026-12-21 12:05:56.91908+09', 0, 0, NULL, NULL, '');


INSERT INTO public.studies VALUES ('4fdb3f28cb784bc68520aeedc8a883bb', '5b0c9e9c40c4458f9b34ad6a13507784', 'unfinished', '{"name": "unfinished", "variables": {"strength": {"distribution": "normal", "mean": 10.0, "sd": 1.5}, "load": {"distribution": "normal", "mean": 5.0, "sd": 1.0}}, "fields": {}, "correlations": [], "model": {"name": "beam", "fingerprint": "001b9e38ad4c92e078928bff84ef80d914cd6fa4754ec9e23b32325a27dd0faa"}, "failure": "margin < 0", "observations": [], "method": {"name": "auto", "extra_probes": 0}, "accuracy": 0.1, "max_evaluations": 500, "seed": 1, "on_incompatible": "condition", "on_non_converged": "impute"}', 'beam', '001b9e38ad4c92e078928bff84ef80d914cd6fa4754ec9e23b32325a27dd0faa', 500, 'running', NULL, '2026-12-21 12:05:52.11147+09', NULL, '4fdb3f28cb784bc68520aeedc8a883bb', NULL, NULL, NULL, 12, 12, 0, false, 12, '{"steps": 12, "memories": [{"hypotheses": {"difference/normal/squared_exponential": {"theta": [-4.809900713574033, 0.20558441675491768, -11.657380790405094, 4.180506775520359, 4.282515579663005], "behind": 0.0, "fitted": 7}, "difference/normal/matern_52": {"theta": [-5.306984472206051, 0.2090294489507516, -11.617872791266315, 4.380756203497275, 4.482010225963028], "behind": 1.4662940111665819, "fitted": 7}, "difference/normal/matern_32": {"theta": [-6.6901355163067295, 0.2107913675162345, -11.521125313708232, 4.152530064148896, 4.248501680044008], "behind": 3.6188930559251418, "fitted": 7}}, "errors": [-2.699936677350727e-06], "alarms": [], "seen": 7}], "centres": [[-1.9492151022721902, 2.606337350543632], [1.669570754738749, 0.35890843903591696], [-3.5624788193705, -0.077535413354955], [-1.4904699662137537, 3.331185024758507], [-2.482070273545999, 1.6834371218559991], [-2.310826059347674, 2.2134913907146943], [-0.10093609265321193, -1.4374908939630273], [-1.185093437647191, 0.6168739095763566], [-1.6689522258749776, -1.0732333476487055], [1.5644929916814647, -1.5754666808201], [-2.9883769156121884, 0.901403632320307], [0.2594452152569945, -0.022678383691304607]], "challenges": {"pf": 0.0, "reach": 0.0, "probes": [], "checks": [], "leads": [], "all_probes": []}, "excused": 0, "curve_challenges": [], "stock": [], "shown": {}}', 0.22808488800001214, 0.17368460610942132, '2026-12-21 12:05:57.393603+09', 24, NULL);
INSERT INTO public.studies VALUES ('e5eba66c70294d9c95708e560c7e87eb', '0bc9b537aee545c78578909d402ff99a', 'converged', '{"name": "converged", "variables": {"strength": {"distribution": "normal", "mean": 10.0, "sd": 1.5}, "load": {"distribution": "normal", "mean": 5.0, "sd": 1.0}}, "fields": {}, "correlations": [], "model": {"name": "beam", "fingerprint": "18b20ed3a8cc556ce089806c34f8fc1782203b7febcf2c42b9554a2f8524bed4"}, "failure": "margin < 0", "observations": [], "method": {"name": "auto", "extra_probes": 0}, "accuracy": 0.2, "max_evaluations": 500, "seed": 1, "on_incompatible": "condition", "on_non_converged": "impute"}', 'beam', '18b20ed3a8cc556ce089806c34f8fc1782203b7febcf2c42b9554a2f8524bed4', 500, 'converged', NULL, '2026-12-21 12:05:37.540317+09', NULL, 'e5eba66c70294d9c95708e560c7e87eb', NULL, NULL, NULL, 21, 21, 1, true, 21, '{"steps": 21, "memories": [{"hypotheses": {"difference/normal/squared_exponential": {"theta": [-4.971297867061023, 0.09951278525121254, -12.386549625422115, 4.239113534152417, 4.360737522575678], "behind": 0.0, "fitted": 13}, "difference/normal/matern_52": {"theta": [-5.492984197819152, 0.10045503043918247, -12.386549625422115, 4.4363052253858735, 4.559143127716378], "behind": 1.502804811194963, "fitted": 13}, "difference/normal/matern_32": {"theta": [-7.05973849454832, 0.10448085187675327, -12.372600418585103, 4.235175656757081, 4.3551398796941125], "behind": 3.88171700743149, "fitted": 13}}, "errors": [6.473071163736647e-06, 2.648123221047147e-06, 1.8910765954871e-05, 2.0740279829514142e-05, 1.0752443256451393e-05, 1.3742324570856096e-06, -9.98666623733549e-07, -1.924549353934659e-06], "alarms": [], "seen": 13}], "centres": [[-1.9743172761693926, 2.3099616294536376], [0.11610021979644378, -1.6361114228485492], [-2.410229565563791, 1.9859160365324524], [-1.5575857176774903, 3.120024981978846], [-1.1407741489219134, 0.5134526767640714], [1.8407618229516527, 0.021730016403245143], [-0.12671971490794423, -0.17695461631108467], [-3.1295308066437775, 0.5748141979297287], [-1.601641541178241, -1.0422779468514447], [0.3168010940064153, 0.7992858138770005], [-2.644190390877554, 1.3806513677548542], [-2.3338183219950195, 2.827362669969844]], "challenges": {"pf": 0.0012737241222811441, "reach": 4.175716983340058, "probes": [[-1.4710233820857839, 3.908030518600321], [-0.6077819782197383, -4.128579583917569], [4.174885163961866, 0.1746045267593293], [2.7071434537625647, 3.173462765104632]], "checks": [[-1.399580628720054, 3.0185818121106553], [-1.7493935800343046, 2.4444475492940523]], "leads": [], "all_probes": [[-1.4710233820857839, 3.908030518600321], [-0.6077819782197383, -4.128579583917569], [4.174885163961866, 0.1746045267593293], [2.7071434537625647, 3.173462765104632]]}, "excused": 0, "curve_challenges": [], "stock": [], "shown": {}}', 0.45621330500011936, 0.1406652829364529, '2026-12-21 12:05:50.645085+09', 42, NULL);


INSERT INTO public.tokens VALUES ('9e51a7152d624533a38660e3a2ca7b18', 'bba7bf3aed636874251bd80b4bc65d252b7a3edff4d68b52bf007c2f413e52a9', 'engineer', '', '2026-12-21 12:05:27.554528+09', NULL);
INSERT INTO public.tokens VALUES ('3663337614444dc78a8ac141c7679c7d', '921f720c2bb4930ddaf05abada39b9cf470b0163873bd1feb49f17d4a42f4d2b', 'worker', '', '2026-12-21 12:05:29.602394+09', NULL);


INSERT INTO public.workers VALUES ('4a085fe50417494281a9f104ad83959b', 'worker-1', 1, true, NULL, '2026-12-21 12:05:41.896423+09', '2026-12-21 12:05:51.546387+09', '2026-12-21 12:07:51.546387+09');
INSERT INTO public.workers VALUES ('1d3fde14a7fb40d1a0d2c65a89147ca5', 'worker-1', 1, false, NULL, '2026-12-21 12:05:53.048175+09', '2026-12-21 12:05:53.048175+09', '2026-12-21 12:07:53.048175+09');


ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT pk_attempts PRIMARY KEY (id);


ALTER TABLE ONLY public.estimates
    ADD CONSTRAINT pk_estimates PRIMARY KEY (study_id, step);


ALTER TABLE ONLY public.evaluations
    ADD CONSTRAINT pk_evaluations PRIMARY KEY (id);


ALTER TABLE ONLY public.offers
    ADD CONSTRAINT pk_offers PRIMARY KEY (worker_id, model);


ALTER TABLE ONLY public.studies
    ADD CONSTRAINT pk_studies PRIMARY KEY (id);


ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT pk_tokens PRIMARY KEY (id);


ALTER TABLE ONLY public.workers
    ADD CONSTRAINT pk_workers PRIMARY KEY (id);


ALTER TABLE ONLY public.evaluations
    ADD CONSTRAINT uq_evaluations_study_id_number UNIQUE (study_id, number);


ALTER TABLE ONLY public.studies
    ADD CONSTRAINT uq_studies_key UNIQUE (key);


ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT uq_tokens_digest UNIQUE (digest);


CREATE INDEX ix_attempts_evaluation_id ON public.attempts USING btree (evaluation_id);


CREATE INDEX ix_attempts_started_at ON public.attempts USING btree (started_at);


CREATE INDEX ix_attempts_state ON public.attempts USING btree (state);


CREATE INDEX ix_evaluations_digest ON public.evaluations USING btree (digest);


CREATE INDEX ix_evaluations_state ON public.evaluations USING btree (state);


CREATE INDEX ix_evaluations_study_id_state ON public.evaluations USING btree (study_id, state);


CREATE INDEX ix_studies_created_at ON public.studies USING btree (created_at);


CREATE INDEX ix_studies_status ON public.studies USING btree (status);


CREATE INDEX ix_workers_alive_until ON public.workers USING btree (alive_until);


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT fk_attempts_evaluation_id FOREIGN KEY (evaluation_id) REFERENCES public.evaluations(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT fk_attempts_worker_id FOREIGN KEY (worker_id) REFERENCES public.workers(id);


ALTER TABLE ONLY public.estimates
    ADD CONSTRAINT fk_estimates_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.evaluations
    ADD CONSTRAINT fk_evaluations_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.offers
    ADD CONSTRAINT fk_offers_worker_id FOREIGN KEY (worker_id) REFERENCES public.workers(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.workers
    ADD CONSTRAINT fk_workers_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE SET NULL;
