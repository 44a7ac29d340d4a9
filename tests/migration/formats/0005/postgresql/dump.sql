CREATE TABLE public.actions (
    number integer NOT NULL,
    at timestamp with time zone NOT NULL,
    "user" text,
    token_id text,
    action text NOT NULL,
    study text,
    subject text NOT NULL,
    detail text NOT NULL
);


CREATE SEQUENCE public.actions_number_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER SEQUENCE public.actions_number_seq OWNED BY public.actions.number;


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
    seconds double precision,
    files_at timestamp with time zone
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
    place integer,
    crashes integer NOT NULL,
    deaths integer NOT NULL,
    presumed boolean NOT NULL,
    faulted_at timestamp with time zone,
    faulted_on text,
    publications integer NOT NULL,
    publish_at timestamp with time zone NOT NULL,
    mechanism text,
    timeout double precision,
    is_overdue boolean DEFAULT false NOT NULL,
    planned json
);


CREATE TABLE public.models (
    fingerprint text NOT NULL,
    name text NOT NULL,
    type text NOT NULL,
    files integer NOT NULL,
    size bigint NOT NULL,
    bundle json NOT NULL,
    published_at timestamp with time zone NOT NULL,
    publisher text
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
    last_words text NOT NULL,
    contents json,
    timeout double precision,
    is_open boolean DEFAULT true NOT NULL
);


CREATE TABLE public.parts (
    digest text NOT NULL,
    content bytea NOT NULL,
    created_at timestamp with time zone NOT NULL
);


CREATE TABLE public.run_files (
    attempt_id text NOT NULL,
    name text NOT NULL,
    size bigint NOT NULL,
    kept integer NOT NULL,
    content bytea NOT NULL,
    sent_at timestamp with time zone NOT NULL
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
    fresh boolean NOT NULL,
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
    lease_until timestamp with time zone,
    versions json,
    owner text,
    deleted_at timestamp with time zone,
    timeout double precision,
    proven_at timestamp with time zone,
    longest_run double precision,
    is_heavy boolean DEFAULT false NOT NULL
);


CREATE TABLE public.tokens (
    id text NOT NULL,
    digest text NOT NULL,
    role text NOT NULL,
    name text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone,
    "user" text
);


CREATE TABLE public.workers (
    id text NOT NULL,
    host text NOT NULL,
    slots integer NOT NULL,
    stopping boolean NOT NULL,
    study_id text,
    created_at timestamp with time zone NOT NULL,
    seen_at timestamp with time zone NOT NULL,
    alive_until timestamp with time zone NOT NULL,
    revision integer DEFAULT 0 NOT NULL,
    declined json,
    files_wanted json
);


ALTER TABLE ONLY public.actions ALTER COLUMN number SET DEFAULT nextval('public.actions_number_seq'::regclass);


INSERT INTO public.actions VALUES (1, '2026-12-25 11:42:36.483602+09', NULL, NULL, 'created a token', NULL, '', 'engineer token f9e7a6c8');
INSERT INTO public.actions VALUES (2, '2026-12-25 11:42:39.5439+09', NULL, NULL, 'created a token', NULL, '', 'worker token 943eddee');
INSERT INTO public.actions VALUES (3, '2026-12-25 11:42:46.241899+09', NULL, 'f9e7a6c80c6544458483df6b3f5dbaa3', 'submitted', '8cb97f873a94498cac5d177716a9b9a8', 'converged', '');
INSERT INTO public.actions VALUES (4, '2026-12-25 11:43:04.887711+09', NULL, 'f9e7a6c80c6544458483df6b3f5dbaa3', 'submitted', '6b6f3f1ce7a84c22a566b41ad1ba24c1', 'unfinished', '');


INSERT INTO public.alembic_version VALUES ('0005');


INSERT INTO public.attempts VALUES ('038113ef2a984cb593419ce153d8063a', '2230ea4224464e088aff549b24c8f6ed', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:51.530532+09', '2026-12-25 11:44:51.530532+09', '2026-12-25 11:42:51.74025+09', 'ok', NULL, '', '', 0.13248124700021435, NULL);
INSERT INTO public.attempts VALUES ('cd4e1d321739414894f2f4b60700b6a8', 'a9d4657342ec4ead9f8e82e976635818', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:51.943465+09', '2026-12-25 11:44:51.943465+09', '2026-12-25 11:42:52.085033+09', NULL, 'crash', 'the solver exited with code 139: bad element 17: φ < 0', 'bad element 17: φ < 0
', 0.10495543400020324, '2026-12-25 11:42:52.140717+09');
INSERT INTO public.attempts VALUES ('7bb11f22bef24984b4a2ff28d3d1f154', 'a9d4657342ec4ead9f8e82e976635818', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:52.126134+09', '2026-12-25 11:44:52.126134+09', '2026-12-25 11:42:52.365513+09', 'ok', NULL, '', '', 0.1938056730000426, NULL);
INSERT INTO public.attempts VALUES ('cdf6128f659e40bbbf32a7bd334cda6b', '67222be50af244b39bb1e50aed1cf48c', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:52.480909+09', '2026-12-25 11:44:52.480909+09', '2026-12-25 11:42:52.63791+09', 'ok', NULL, '', '', 0.13948527600041416, NULL);
INSERT INTO public.attempts VALUES ('3deb70bc402c45d896c06d38c37d0439', '8be4ae687afe401fae50fa86cee44c08', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:52.715459+09', '2026-12-25 11:44:52.715459+09', '2026-12-25 11:42:52.857068+09', 'non_converged', NULL, 'the solver''s residual grows', '', 0.11276321800005462, '2026-12-25 11:42:52.894743+09');
INSERT INTO public.attempts VALUES ('817fb82bb37b4029a3f576f2eceda744', '9ab59eade967410c8a074730195cfcf7', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:52.936475+09', '2026-12-25 11:44:52.936475+09', '2026-12-25 11:42:53.093124+09', 'incompatible', NULL, 'collapse under own weight', '', 0.13488050800015117, '2026-12-25 11:42:53.134415+09');
INSERT INTO public.attempts VALUES ('eddc5f3a1f5a443d9b6240070fb954bb', 'addadd4deb454402b73dcb546b1d7d3d', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:53.166427+09', '2026-12-25 11:44:53.166427+09', '2026-12-25 11:42:53.321069+09', 'ok', NULL, '', '', 0.13589918400020906, NULL);
INSERT INTO public.attempts VALUES ('832cfdd8a9ac43e99a407ac39f58be5e', 'da5373b7f6cf41b5bdc8783b517ac333', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:53.394897+09', '2026-12-25 11:44:53.394897+09', '2026-12-25 11:42:53.543501+09', 'ok', NULL, '', '', 0.1284349630000179, NULL);
INSERT INTO public.attempts VALUES ('d61aa9835b39491dad978b12c4030426', '2430cc8404c54c4bbd36715de831aafb', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:54.947725+09', '2026-12-25 11:44:54.947725+09', '2026-12-25 11:42:55.122203+09', 'incompatible', NULL, 'collapse under own weight', '', 0.14885181799991187, '2026-12-25 11:42:55.164023+09');
INSERT INTO public.attempts VALUES ('0bac52eea15f40558d9b2a6fa96cd325', 'e38c13a2ffe24f77a0a597a3ea9fc18c', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:55.423717+09', '2026-12-25 11:44:55.423717+09', '2026-12-25 11:42:55.612346+09', 'incompatible', NULL, 'collapse under own weight', '', 0.16674363800029823, '2026-12-25 11:42:55.671749+09');
INSERT INTO public.attempts VALUES ('1ea279d52d4445f289815aeb5449cbc5', '52d64b06cfaf4b65acac7949269c20f0', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:55.929072+09', '2026-12-25 11:44:55.929072+09', '2026-12-25 11:42:56.133485+09', 'incompatible', NULL, 'collapse under own weight', '', 0.17218094600002587, '2026-12-25 11:42:56.201786+09');
INSERT INTO public.attempts VALUES ('ae2da6a5600a48d88b9589e8b58aa6a3', 'b8a5268a30dc476e8648b32409e277eb', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:56.454722+09', '2026-12-25 11:44:56.454722+09', '2026-12-25 11:42:56.634701+09', 'ok', NULL, '', '', 0.16157386199984103, NULL);
INSERT INTO public.attempts VALUES ('fd141c5cdfcd48e991a0271684649dee', '934d88e250ea4408b695e97464ee9406', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:56.942173+09', '2026-12-25 11:44:56.942173+09', '2026-12-25 11:42:57.094317+09', 'ok', NULL, '', '', 0.13430152399996587, NULL);
INSERT INTO public.attempts VALUES ('039096daef0745eebad81e1f6ac0ebc1', 'c200d247d39e4f399443586588da758c', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:57.441958+09', '2026-12-25 11:44:57.441958+09', '2026-12-25 11:42:57.609118+09', 'ok', NULL, '', '', 0.14861991499992655, NULL);
INSERT INTO public.attempts VALUES ('518f0beea17a4b9a9c16162218b96b34', '15eb3b592ede49c8b829414c6273f5cf', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:57.854545+09', '2026-12-25 11:44:57.854545+09', '2026-12-25 11:42:58.011427+09', 'ok', NULL, '', '', 0.13919938200024262, NULL);
INSERT INTO public.attempts VALUES ('d865cd995115435cb96eeeb0a35bf2c5', '6871ed7cbe9f42b6b757c1c993ce7e91', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:58.335384+09', '2026-12-25 11:44:58.335384+09', '2026-12-25 11:42:58.455986+09', 'ok', NULL, '', '', 0.10174645799997961, NULL);
INSERT INTO public.attempts VALUES ('17669f5161124e30b12ee0ad78d38324', '6c134f9070934dc1bad817e60bb73263', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:58.697209+09', '2026-12-25 11:44:58.697209+09', '2026-12-25 11:42:58.815437+09', 'ok', NULL, '', '', 0.10168084500037367, NULL);
INSERT INTO public.attempts VALUES ('40195f1c89fd46bfa5957283965aa3de', 'e3b46ce5c68f411484ab71964eb6ae91', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:59.235939+09', '2026-12-25 11:44:59.235939+09', '2026-12-25 11:42:59.531026+09', 'ok', NULL, '', '', 0.22026413699995828, NULL);
INSERT INTO public.attempts VALUES ('9c506acbfe354393839cfc3bfebfdacb', '8a74b875010a42feade2bee2d3a66655', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:42:59.870083+09', '2026-12-25 11:44:59.870083+09', '2026-12-25 11:43:00.052938+09', 'ok', NULL, '', '', 0.15533985299998676, NULL);
INSERT INTO public.attempts VALUES ('8f97b77de58143b395bf6c605d96601b', 'da14081db3ec486ea1d2d1455d3d6f27', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:43:00.289098+09', '2026-12-25 11:45:00.289098+09', '2026-12-25 11:43:00.408497+09', 'ok', NULL, '', '', 0.10463077699978385, NULL);
INSERT INTO public.attempts VALUES ('60391b2306594880b801264d396116f4', '528a826d5c434bd6967c33df5ff3eb1d', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:43:00.667885+09', '2026-12-25 11:45:00.667885+09', '2026-12-25 11:43:00.794947+09', 'incompatible', NULL, 'collapse under own weight', '', 0.1099396039999192, '2026-12-25 11:43:00.832871+09');
INSERT INTO public.attempts VALUES ('2ecfac21ed0c4f4c9c3f47ea03384b44', '120ee452abfb431499d75f5bc3992cef', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:43:01.215989+09', '2026-12-25 11:45:01.215989+09', '2026-12-25 11:43:01.415544+09', 'incompatible', NULL, 'collapse under own weight', '', 0.16980388699994364, '2026-12-25 11:43:01.457622+09');
INSERT INTO public.attempts VALUES ('571a0344f1884cc49a2f236940b244b0', '28755c8b71294ff09d795a1619c9ff15', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:43:01.740382+09', '2026-12-25 11:45:01.740382+09', '2026-12-25 11:43:01.918946+09', 'ok', NULL, '', '', 0.15391084900011265, NULL);
INSERT INTO public.attempts VALUES ('819652639b624f1aad612a99586826c1', '686f2c69b69940fc96bece299f7770b6', '3fa14d54685c4ee19e26082115205638', 'reported', '2026-12-25 11:43:02.242437+09', '2026-12-25 11:45:02.242437+09', '2026-12-25 11:43:02.414512+09', 'ok', NULL, '', '', 0.15158174799989865, NULL);
INSERT INTO public.attempts VALUES ('845a6ca7b71f4699b5d5fff33db8aa32', '073a3f0f9eaf4de99ac5812f6134690b', '6fb973ea82134a879b5861688fbb44e2', 'reported', '2026-12-25 11:43:06.402144+09', '2026-12-25 11:45:06.402144+09', '2026-12-25 11:43:06.55054+09', 'ok', NULL, '', '', 0.13154164800016588, NULL);
INSERT INTO public.attempts VALUES ('dbf3f676272b482c80488e7e3bde2473', '0b0700a5eee7471eb509e35a3e98ec87', '6fb973ea82134a879b5861688fbb44e2', 'reported', '2026-12-25 11:43:06.621339+09', '2026-12-25 11:45:06.621339+09', '2026-12-25 11:43:06.749391+09', 'ok', NULL, '', '', 0.10739916900001845, NULL);
INSERT INTO public.attempts VALUES ('b7c5e2d56b024efa8f87d2b30de359e0', '2b1d1855f1d14f2caedb596e3723a706', '6fb973ea82134a879b5861688fbb44e2', 'reported', '2026-12-25 11:43:06.81576+09', '2026-12-25 11:45:06.81576+09', '2026-12-25 11:43:06.944157+09', 'ok', NULL, '', '', 0.11194510699988314, NULL);
INSERT INTO public.attempts VALUES ('6e1362d77f044f1f8cbbf89c6eb05c5c', '04b9394a2d62458687b34fa2705c743e', '6fb973ea82134a879b5861688fbb44e2', 'reported', '2026-12-25 11:43:07.020754+09', '2026-12-25 11:45:07.020754+09', '2026-12-25 11:43:07.140387+09', 'ok', NULL, '', '', 0.10692527100036386, NULL);
INSERT INTO public.attempts VALUES ('5348f7e66b614eb8ac3e281477bd2ffc', '124c0028c81a40bcad1045fa29b382a2', '6fb973ea82134a879b5861688fbb44e2', 'reported', '2026-12-25 11:43:07.185869+09', '2026-12-25 11:45:07.185869+09', '2026-12-25 11:43:07.330784+09', 'incompatible', NULL, 'collapse under own weight', '', 0.1265110019999156, '2026-12-25 11:43:07.384507+09');
INSERT INTO public.attempts VALUES ('00b6fe0450d44aabb3ac781651a998b6', 'b3f1444b9c8644ab9b306a1a297b31ca', '6fb973ea82134a879b5861688fbb44e2', 'reported', '2026-12-25 11:43:07.425618+09', '2026-12-25 11:45:07.425618+09', '2026-12-25 11:43:07.601819+09', 'ok', NULL, '', '', 0.15437957599988295, NULL);
INSERT INTO public.attempts VALUES ('d3ecf2d189734cc2a2867b0ad22c1569', '198f5245ef5c424e98e15512da990d7b', '6fb973ea82134a879b5861688fbb44e2', 'reported', '2026-12-25 11:43:07.691965+09', '2026-12-25 11:45:07.691965+09', '2026-12-25 11:43:07.940534+09', 'ok', NULL, '', '', 0.2094243470000947, NULL);
INSERT INTO public.attempts VALUES ('a19c2f27b37a47bf84aa01303a513ea7', '6131c61aaac0439b8cd4a6796a069498', '6fb973ea82134a879b5861688fbb44e2', 'reported', '2026-12-25 11:43:08.671746+09', '2026-12-25 11:45:08.671746+09', '2026-12-25 11:43:08.882308+09', 'incompatible', NULL, 'collapse under own weight', '', 0.1612609059998249, '2026-12-25 11:43:08.973946+09');
INSERT INTO public.attempts VALUES ('501f94c8d3864425907cae8ec235c294', '31d286f0c6e04212bf5fc385004bfa18', '6fb973ea82134a879b5861688fbb44e2', 'reported', '2026-12-25 11:43:09.241665+09', '2026-12-25 11:45:09.241665+09', '2026-12-25 11:43:09.362467+09', 'incompatible', NULL, 'collapse under own weight', '', 0.10141110999984448, '2026-12-25 11:43:09.397486+09');
INSERT INTO public.attempts VALUES ('c5cbbb0c06de4be291da2de15da3f4d6', '277ab72197f040679f46403ce086802f', '6fb973ea82134a879b5861688fbb44e2', 'reported', '2026-12-25 11:43:09.614502+09', '2026-12-25 11:45:09.614502+09', '2026-12-25 11:43:09.771822+09', 'ok', NULL, '', '', 0.1410383530001127, NULL);
INSERT INTO public.attempts VALUES ('562a6150f938409fa042fa23501d75f0', '87e5d495c143474a8a8aa87d8a177dea', '6fb973ea82134a879b5861688fbb44e2', 'reported', '2026-12-25 11:43:10.079153+09', '2026-12-25 11:45:10.079153+09', '2026-12-25 11:43:10.256986+09', 'ok', NULL, '', '', 0.16009192799992888, NULL);
INSERT INTO public.attempts VALUES ('45a7fe06b19a4066a7600574f12c4b14', '57ffa720f1404f5e8e557c281c6dbb4f', '6fb973ea82134a879b5861688fbb44e2', 'running', '2026-12-25 11:43:10.744631+09', '2026-12-25 11:45:10.744631+09', NULL, NULL, NULL, '', '', NULL, NULL);


INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 1, 0, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:51.456739+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 2, 1, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:51.826892+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 3, 2, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:52.450177+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 4, 3, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:52.688041+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 5, 4, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:52.896582+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 6, 5, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:53.142098+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 7, 6, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:53.361598+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 8, 7, '{"pf": 0.002653788447102369, "pf_interval": [0.00013030037117390048, 0.003835306262241486], "beta": 2.78774826535644, "beta_interval": [2.6662346848917773, 3.651610679967194], "pf_imputed": 0.002811443203664637, "p_incompatible": 0.005361664545361104, "p_incompatible_interval": [0.000321974331534183, 0.41152506627401164], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The inputs for which the solver does not converge have a probability of about 0.0006, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:54.915166+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 9, 8, '{"pf": 0.0018914564512365465, "pf_interval": [0.0001546887576528136, 0.002845141655434376], "beta": 2.895718734798063, "beta_interval": [2.7651144161509387, 3.6073187440707195], "pf_imputed": 0.0028342005283469975, "p_incompatible": 0.00517345700844163, "p_incompatible_interval": [0.0, 0.33383603492126956], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 34% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0008, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:55.395385+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 10, 9, '{"pf": 0.0013979834846232996, "pf_interval": [0.0004284634381824008, 0.002621466647677391], "beta": 2.9893226641450514, "beta_interval": [2.7917161120565392, 3.3337206046252725], "pf_imputed": 0.0027872689477178646, "p_incompatible": 0.009760393234828869, "p_incompatible_interval": [0.0, 0.32322741075542016], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 50% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0007, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:55.898649+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 11, 10, '{"pf": 0.001086747503961294, "pf_interval": [0.0006412130919159186, 0.0017948754877299882], "beta": 3.0654406627257993, "beta_interval": [2.912128350561079, 3.219883685945629], "pf_imputed": 0.0026743659022336543, "p_incompatible": 0.009921477475490357, "p_incompatible_interval": [0.0009628020072057535, 0.405788886877974], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 60% of the failure probability: pf would be 0.0027 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0005, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:56.428341+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 13, 12, '{"pf": 0.0013437391372197697, "pf_interval": [0.0009497164826092748, 0.0029280988999235993], "beta": 3.0013925951560743, "beta_interval": [2.7557263007544943, 3.105522302005848], "pf_imputed": 0.00288933078427548, "p_incompatible": 0.03771089147084947, "p_incompatible_interval": [0.00017992526668226508, 0.5651620234970832], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 55% of the failure probability: pf would be 0.0029 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0007, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:57.418635+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 14, 13, '{"pf": 0.0012204031488735284, "pf_interval": [0.0008784722706147211, 0.002128943045851986], "beta": 3.0305848075175197, "beta_interval": [2.8583960353084263, 3.1285109671935327], "pf_imputed": 0.0026946956780085716, "p_incompatible": 0.02447825718610372, "p_incompatible_interval": [0.0020181690526259286, 0.3693331083988021], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 56% of the failure probability: pf would be 0.0027 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0005, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:57.824443+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 16, 15, '{"pf": 0.0012871165383931513, "pf_interval": [0.0011109851949351547, 0.0017649725661525216], "beta": 3.014476317374227, "beta_interval": [2.917371986432484, 3.0588383100168635], "pf_imputed": 0.00277755120913014, "p_incompatible": 0.01376763491274785, "p_incompatible_interval": [0.0, 0.11583007601838217], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 54% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0005, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:58.673397+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 17, 16, '{"pf": 0.0012915277605064692, "pf_interval": [0.001105232651383794, 0.0018115916660733319], "beta": 3.0134383088382632, "beta_interval": [2.909231608648038, 3.0603932686063517], "pf_imputed": 0.0027647430320533574, "p_incompatible": 0.012226563339577366, "p_incompatible_interval": [0.0017590342994429407, 0.07544106157480528], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 54% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0004, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:59.187313+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 18, 17, '{"pf": 0.001296438398020942, "pf_interval": [0.001117275724723196, 0.0019352299932360471], "beta": 3.0122865886407144, "beta_interval": [2.8885309002422628, 3.0571463525866367], "pf_imputed": 0.0027942004661398257, "p_incompatible": 0.013096720272489773, "p_incompatible_interval": [0.000903202028888449, 0.07928583871837483], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 54% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:59.84706+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 12, 11, '{"pf": 0.0012157873308809462, "pf_interval": [0.0008170910935446739, 0.002690344570869332], "beta": 3.031728918465115, "beta_interval": [2.783312870237359, 3.149735717623733], "pf_imputed": 0.002724760076356526, "p_incompatible": 0.035752250430971806, "p_incompatible_interval": [0.0011601705696681803, 0.5978974612972022], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 57% of the failure probability: pf would be 0.0027 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0006, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:56.921261+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 15, 14, '{"pf": 0.001291353217250304, "pf_interval": [0.0010951926130409672, 0.0017235535632467987], "beta": 3.013479319122188, "beta_interval": [2.924770166069385, 3.0631250287037264], "pf_imputed": 0.002736040169013649, "p_incompatible": 0.012988396135193776, "p_incompatible_interval": [0.0, 0.12719982428769866], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 53% of the failure probability: pf would be 0.0027 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`.", "The inputs for which the solver does not converge have a probability of about 0.0005, and are taken to be safe. The outputs there are estimated from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:42:58.299345+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 19, 18, '{"pf": 0.0013341662422937436, "pf_interval": [0.0011422181916836516, 0.0017445283751370741], "beta": 3.0035687564206257, "beta_interval": [2.921003707823451, 3.050522401155729], "pf_imputed": 0.0028026656546051056, "p_incompatible": 0.012020619630795301, "p_incompatible_interval": [0.0009672394576455406, 0.06717379499487978], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 53% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:00.267126+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 21, 20, '{"pf": 0.0013258584877245767, "pf_interval": [0.0011437176492367547, 0.0016672364610636032], "beta": 3.005468916490612, "beta_interval": [2.9350934092721763, 3.050128427336933], "pf_imputed": 0.0027946966269829505, "p_incompatible": 0.006312901587355599, "p_incompatible_interval": [0.001395959782280493, 0.03513539966900391], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 53% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:01.184907+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 23, 22, '{"pf": 0.001290896544382292, "pf_interval": [0.001129508739920225, 0.001539859489168414], "beta": 3.0135866419175645, "beta_interval": [2.9596668354603057, 3.0538808954501295], "pf_imputed": 0.00277234481916497, "p_incompatible": 0.0060703518451215984, "p_incompatible_interval": [0.0016548510103867114, 0.021282913040490813], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 54% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:02.214267+09');
INSERT INTO public.estimates VALUES ('6b6f3f1ce7a84c22a566b41ad1ba24c1', 3, 2, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:06.786901+09');
INSERT INTO public.estimates VALUES ('6b6f3f1ce7a84c22a566b41ad1ba24c1', 8, 7, '{"pf": 0.002611866580051622, "pf_interval": [3.933209923691395e-05, 0.0036767349663695374], "beta": 2.7929031362727126, "beta_interval": [2.6803978721497317, 3.9484336903956967], "pf_imputed": 0.0028169118904454275, "p_incompatible": 0.0044502189525981155, "p_incompatible_interval": [6.522791355540311e-05, 0.3572535604314317], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:08.61947+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 20, 19, '{"pf": 0.0013783916101759957, "pf_interval": [0.0011630403293692879, 0.001933589694277769], "beta": 2.9936318982095798, "beta_interval": [2.8887975690741645, 3.045093393869158], "pf_imputed": 0.0027869293161746703, "p_incompatible": 0.005477991908202896, "p_incompatible_interval": [0.000850752754166133, 0.047022333787985635], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 51% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:00.645561+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 22, 21, '{"pf": 0.0013101543715554544, "pf_interval": [0.001133983193567234, 0.0015716095647342495], "beta": 3.00909070381688, "beta_interval": [2.9533730003805876, 3.052694582626857], "pf_imputed": 0.0028306189412965156, "p_incompatible": 0.006118187485779811, "p_incompatible_interval": [0.001983135824497418, 0.02626536682755812], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 54% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:01.713046+09');
INSERT INTO public.estimates VALUES ('6b6f3f1ce7a84c22a566b41ad1ba24c1', 2, 1, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:06.603455+09');
INSERT INTO public.estimates VALUES ('6b6f3f1ce7a84c22a566b41ad1ba24c1', 4, 3, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:06.981796+09');
INSERT INTO public.estimates VALUES ('6b6f3f1ce7a84c22a566b41ad1ba24c1', 6, 5, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:07.403079+09');
INSERT INTO public.estimates VALUES ('6b6f3f1ce7a84c22a566b41ad1ba24c1', 7, 6, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:07.647952+09');
INSERT INTO public.estimates VALUES ('6b6f3f1ce7a84c22a566b41ad1ba24c1', 12, 11, '{"pf": 0.001586095294980663, "pf_interval": [0.001080825521084833, 0.0021523074130851117], "beta": 2.950539909853686, "beta_interval": [2.8549312338665653, 3.0670743198883383], "pf_imputed": 0.0028207233521784004, "p_incompatible": 0.005486041814467248, "p_incompatible_interval": [0.0010838102581143736, 0.14237083813111723], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 44% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:10.701816+09');
INSERT INTO public.estimates VALUES ('8cb97f873a94498cac5d177716a9b9a8', 24, 23, '{"pf": 0.0013120330706306062, "pf_interval": [0.0011914194414362168, 0.0015637503347138515], "beta": 3.0086553424301603, "beta_interval": [2.9549200691095785, 3.0378356303991243], "pf_imputed": 0.0027693993886899935, "p_incompatible": 0.005794684516054456, "p_incompatible_interval": [0.0019099136391389404, 0.022360199903976984], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [{"values": {"strength": 6.53846153839798, "load": 6.538461538397171}, "influence": {"strength": 0.832050294353256, "load": -0.5547001962021109}, "beta": 2.773500981125697, "share": 1.000000000000001, "characteristic": {}, "partial_factors": {}}], "modes": [{"share": 1.000000000000001, "design_point": {"values": {"strength": 6.53846153839798, "load": 6.538461538397171}, "influence": {"strength": 0.832050294353256, "load": -0.5547001962021109}, "beta": 2.773500981125697, "share": 1.000000000000001, "characteristic": {}, "partial_factors": {}}, "evaluations": 16, "mechanism": "bending"}], "scenarios": [], "more_tests": [], "search": {"remaining": 0.021744444444444445, "probes": 4, "statement": "The runs rule out 97.8% of the unseen failure modes that were tried, each in any direction and large enough to change pf by 20%, but they do not rule out the rest, or one that fails only in a small pocket."}, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 53% of the failure probability: pf would be 0.0028 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": "accuracy_reached", "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:03.225737+09');
INSERT INTO public.estimates VALUES ('6b6f3f1ce7a84c22a566b41ad1ba24c1', 1, 0, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:05.015507+09');
INSERT INTO public.estimates VALUES ('6b6f3f1ce7a84c22a566b41ad1ba24c1', 5, 4, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": [], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:07.169269+09');
INSERT INTO public.estimates VALUES ('6b6f3f1ce7a84c22a566b41ad1ba24c1', 10, 9, '{"pf": 0.001495453865897264, "pf_interval": [0.00032492318668435094, 0.0024880725447423927], "beta": 2.9686708590359037, "beta_interval": [2.8085739598303667, 3.4099086690064935], "pf_imputed": 0.002940049967707562, "p_incompatible": 0.009292909825990046, "p_incompatible_interval": [0.0007865636282521542, 0.23815437372395004], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 50% of the failure probability: pf would be 0.0029 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:09.590586+09');
INSERT INTO public.estimates VALUES ('6b6f3f1ce7a84c22a566b41ad1ba24c1', 11, 10, '{"pf": 0.0015329040345351819, "pf_interval": [0.0009737756159811237, 0.0021705924748213453], "beta": 2.9610614062358676, "beta_interval": [2.852243372676734, 3.0981160878407845], "pf_imputed": 0.002646059898208801, "p_incompatible": 0.007556320229876705, "p_incompatible_interval": [0.00042987181436074715, 0.19589575366820144], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 43% of the failure probability: pf would be 0.0026 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:10.054338+09');
INSERT INTO public.estimates VALUES ('6b6f3f1ce7a84c22a566b41ad1ba24c1', 9, 8, '{"pf": 0.0018313774239657361, "pf_interval": [0.0002628490066002238, 0.0027765563079286235], "beta": 2.9058341903103604, "beta_interval": [2.7730644224393948, 3.4673085813744584], "pf_imputed": 0.002733850476492183, "p_incompatible": 0.005844831840350386, "p_incompatible_interval": [0.0, 0.1938007088984623], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "modes": [], "scenarios": [], "more_tests": [], "search": null, "strays": [], "pf_with_strays": null, "unimportant": [], "remarks": [], "warnings": ["The incompatible region removes 33% of the failure probability: pf would be 0.0027 if the cases without a solution had stood. pf holds only for a structure that is known to have survived that phase; otherwise set `on_incompatible: fail`."], "alternatives": [], "reason": null, "limit_states": {}, "governing": null, "design": null}', '2026-12-25 11:43:09.209992+09');


INSERT INTO public.evaluations VALUES ('2230ea4224464e088aff549b24c8f6ed', '8cb97f873a94498cac5d177716a9b9a8', 1, '[0.0, 0.0]', '{"strength": 10.0, "load": 5.0}', '3226293dfca31dfd410ca956015bc3e2', NULL, 'finished', '2026-12-25 11:42:51.456739+09', 'ok', '{"margin": 5.0}', '', '2026-12-25 11:42:51.74025+09', 2, 2, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:52.546507+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('addadd4deb454402b73dcb546b1d7d3d', '8cb97f873a94498cac5d177716a9b9a8', 6, '[3.4146791125893983, 1.1401607597377121]', '{"strength": 15.122018668884099, "load": 6.140160759737713}', '1b2a2a23f400cc5e520d92d85bf64a20', NULL, 'finished', '2026-12-25 11:42:53.142098+09', 'ok', '{"margin": 8.981857909146386}', '', '2026-12-25 11:42:53.321069+09', 7, 7, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:54.158559+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('a9d4657342ec4ead9f8e82e976635818', '8cb97f873a94498cac5d177716a9b9a8', 2, '[0.7799256551273145, 3.8212191735719934]', '{"strength": 11.169888482690972, "load": 8.821219173571993}', 'e9d6e505faad7a311aa8cea0ee500d49', NULL, 'finished', '2026-12-25 11:42:51.826892+09', 'ok', '{"margin": 2.3486693091189785}', '', '2026-12-25 11:42:52.365513+09', 3, 3, 1, 0, false, '2026-12-25 11:42:52.085033+09', '3fa14d54685c4ee19e26082115205638', 1, '2026-12-25 11:42:53.129649+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('67222be50af244b39bb1e50aed1cf48c', '8cb97f873a94498cac5d177716a9b9a8', 3, '[-0.6599370928000353, -3.2333393007147633]', '{"strength": 9.010094360799947, "load": 1.7666606992852367}', '5513ca86d62d835426bd96d620004970', NULL, 'finished', '2026-12-25 11:42:52.450177+09', 'ok', '{"margin": 7.24343366151471}', '', '2026-12-25 11:42:52.63791+09', 4, 4, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:53.467374+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('52d64b06cfaf4b65acac7949269c20f0', '8cb97f873a94498cac5d177716a9b9a8', 10, '[-2.506131225363655, 1.792195095476649]', '{"strength": 6.240803161954517, "load": 6.792195095476649}', '9cd5ccfc5b6e35f5a7bcdf87a16eb1a3', NULL, 'finished', '2026-12-25 11:42:55.898649+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 11:42:56.133485+09', 11, 11, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:56.918995+09', NULL, NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('8be4ae687afe401fae50fa86cee44c08', '8cb97f873a94498cac5d177716a9b9a8', 4, '[3.3684346732821546, -2.9838980967570836]', '{"strength": 15.052652009923232, "load": 2.016101903242916}', '4da030e778f10207dfb89d30ecccc1d2', NULL, 'finished', '2026-12-25 11:42:52.688041+09', 'non_converged', '{}', 'the solver''s residual grows', '2026-12-25 11:42:52.857068+09', 5, 5, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:53.71067+09', NULL, NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('9ab59eade967410c8a074730195cfcf7', '8cb97f873a94498cac5d177716a9b9a8', 5, '[-3.983792298020965, -1.3301875530273308]', '{"strength": 4.02431155296855, "load": 3.669812446972669}', '0f7cf0af99106d207b43f1ab6e4ac4d4', NULL, 'finished', '2026-12-25 11:42:52.896582+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 11:42:53.093124+09', 6, 6, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:53.920857+09', NULL, NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('da5373b7f6cf41b5bdc8783b517ac333', '8cb97f873a94498cac5d177716a9b9a8', 7, '[-2.2456231155214366, 1.9892653978380557]', '{"strength": 6.631565326717846, "load": 6.9892653978380554}', '223fc23b483e792d84574cf527290e99', NULL, 'finished', '2026-12-25 11:42:53.361598+09', 'ok', '{"margin": -0.35770007112020963}', '', '2026-12-25 11:42:53.543501+09', 8, 8, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:54.383028+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('2430cc8404c54c4bbd36715de831aafb', '8cb97f873a94498cac5d177716a9b9a8', 8, '[-3.353710912133931, 1.1065258541986875]', '{"strength": 4.969433631799104, "load": 6.106525854198687}', 'e9d7cf485217ea8f6c0f494e7177d803', NULL, 'finished', '2026-12-25 11:42:54.915166+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 11:42:55.122203+09', 9, 9, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:55.939535+09', NULL, NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('c200d247d39e4f399443586588da758c', '8cb97f873a94498cac5d177716a9b9a8', 13, '[-1.0414349392609021, -0.1441955164002805]', '{"strength": 8.437847591108646, "load": 4.855804483599719}', 'ee73ad50e2ad3b2e2d7cd7491ccd8432', NULL, 'finished', '2026-12-25 11:42:57.418635+09', 'ok', '{"margin": 3.5820431075089267}', '', '2026-12-25 11:42:57.609118+09', 14, 14, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:58.436096+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('e38c13a2ffe24f77a0a597a3ea9fc18c', '8cb97f873a94498cac5d177716a9b9a8', 9, '[-2.738194681507944, 1.4988659282366938]', '{"strength": 5.892707977738084, "load": 6.498865928236694}', '428c09ea058b25da2592c6b754c408d2', NULL, 'finished', '2026-12-25 11:42:55.395385+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 11:42:55.612346+09', 10, 10, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:56.414513+09', NULL, NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('b8a5268a30dc476e8648b32409e277eb', '8cb97f873a94498cac5d177716a9b9a8', 11, '[-2.4125633764732943, 2.1373827300075603]', '{"strength": 6.381154935290058, "load": 7.137382730007561}', '2888f9f7288bc8c6d982e1d7132b40ee', NULL, 'finished', '2026-12-25 11:42:56.428341+09', 'ok', '{"margin": -0.7562277947175025}', '', '2026-12-25 11:42:56.634701+09', 12, 12, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:57.447624+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('934d88e250ea4408b695e97464ee9406', '8cb97f873a94498cac5d177716a9b9a8', 12, '[-2.484104354116298, 1.9601267487838536]', '{"strength": 6.273843468825552, "load": 6.960126748783853}', '7aab23c27d0c1e24599d5b827ffe839c', NULL, 'finished', '2026-12-25 11:42:56.921261+09', 'ok', '{"margin": -0.6862832799583014}', '', '2026-12-25 11:42:57.094317+09', 13, 13, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:57.935846+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('15eb3b592ede49c8b829414c6273f5cf', '8cb97f873a94498cac5d177716a9b9a8', 14, '[-2.382642784813253, 1.6100809810132293]', '{"strength": 6.42603582278012, "load": 6.61008098101323}', 'f32818237dee10837742dd1c9c41c007', NULL, 'finished', '2026-12-25 11:42:57.824443+09', 'ok', '{"margin": -0.18404515823310952}', '', '2026-12-25 11:42:58.011427+09', 15, 15, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:58.849134+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('e3b46ce5c68f411484ab71964eb6ae91', '8cb97f873a94498cac5d177716a9b9a8', 17, '[2.499238108301316, -1.802305992857455]', '{"strength": 13.748857162451975, "load": 3.197694007142545}', '51b9e23fa7f71af20c7ad5ccd0eba1be', NULL, 'finished', '2026-12-25 11:42:59.187313+09', 'ok', '{"margin": 10.55116315530943}', '', '2026-12-25 11:42:59.531026+09', 18, 18, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:00.228502+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('6871ed7cbe9f42b6b757c1c993ce7e91', '8cb97f873a94498cac5d177716a9b9a8', 15, '[-0.24248857014129022, 4.172028608898105]', '{"strength": 9.636267144788064, "load": 9.172028608898106}', '5ac1b0c24ed84c726f6473a8317c97c6', NULL, 'finished', '2026-12-25 11:42:58.299345+09', 'ok', '{"margin": 0.4642385358899581}', '', '2026-12-25 11:42:58.455986+09', 16, 16, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:59.326694+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('6c134f9070934dc1bad817e60bb73263', '8cb97f873a94498cac5d177716a9b9a8', 16, '[-0.6745580325581424, -4.1729107064897155]', '{"strength": 8.988162951162787, "load": 0.8270892935102836}', '6f5b0a6667bb8e0318f6f640f81c7fd4', NULL, 'finished', '2026-12-25 11:42:58.673397+09', 'ok', '{"margin": 8.161073657652503}', '', '2026-12-25 11:42:58.815437+09', 17, 17, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:42:59.689125+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('da14081db3ec486ea1d2d1455d3d6f27', '8cb97f873a94498cac5d177716a9b9a8', 19, '[-2.4675887946783726, 1.3476661120029598]', '{"strength": 6.298616807982441, "load": 6.34766611200296}', 'b164f1f8e58da638967863d9f074d206', NULL, 'finished', '2026-12-25 11:43:00.267126+09', 'ok', '{"margin": -0.0490493040205191}', '', '2026-12-25 11:43:00.408497+09', 20, 20, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:01.282695+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('8a74b875010a42feade2bee2d3a66655', '8cb97f873a94498cac5d177716a9b9a8', 18, '[2.604235219639622, -2.0956744230265705]', '{"strength": 13.906352829459435, "load": 2.9043255769734295}', '03c93e31ab63020938d326a35ed911f1', NULL, 'finished', '2026-12-25 11:42:59.84706+09', 'ok', '{"margin": 11.002027252486005}', '', '2026-12-25 11:43:00.052938+09', 19, 19, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:00.863256+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('528a826d5c434bd6967c33df5ff3eb1d', '8cb97f873a94498cac5d177716a9b9a8', 20, '[-2.631929760962812, 1.0576363618001872]', '{"strength": 6.0521053585557825, "load": 6.057636361800187}', '581e2d20bb84dee29c76265f215c70d6', NULL, 'finished', '2026-12-25 11:43:00.645561+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 11:43:00.794947+09', 21, 21, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:01.661478+09', NULL, NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('120ee452abfb431499d75f5bc3992cef', '8cb97f873a94498cac5d177716a9b9a8', 21, '[-2.6148639462155843, 2.4157829202558223]', '{"strength": 6.077704080676623, "load": 7.415782920255823}', 'ff7af516b9fe1c9b452126891296b985', NULL, 'finished', '2026-12-25 11:43:01.184907+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 11:43:01.415544+09', 22, 22, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:02.206272+09', NULL, NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('28755c8b71294ff09d795a1619c9ff15', '8cb97f873a94498cac5d177716a9b9a8', 22, '[-1.3628760237384359, 3.056707566811922]', '{"strength": 7.955685964392346, "load": 8.056707566811923}', 'e07913b3c4009c162d7080dad07da562', NULL, 'finished', '2026-12-25 11:43:01.713046+09', 'ok', '{"margin": -0.1010216024195767}', '', '2026-12-25 11:43:01.918946+09', 23, 23, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:02.731908+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('073a3f0f9eaf4de99ac5812f6134690b', '6b6f3f1ce7a84c22a566b41ad1ba24c1', 1, '[0.0, 0.0]', '{"strength": 10.0, "load": 5.0}', '3226293dfca31dfd410ca956015bc3e2', NULL, 'finished', '2026-12-25 11:43:05.015507+09', 'ok', '{"margin": 5.0}', '', '2026-12-25 11:43:06.55054+09', 2, 2, 0, 0, false, NULL, NULL, 0, '2026-12-25 11:43:05.015507+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('0b0700a5eee7471eb509e35a3e98ec87', '6b6f3f1ce7a84c22a566b41ad1ba24c1', 2, '[0.7799256551273145, 3.8212191735719934]', '{"strength": 11.169888482690972, "load": 8.821219173571993}', 'e9d6e505faad7a311aa8cea0ee500d49', NULL, 'finished', '2026-12-25 11:43:06.603455+09', 'ok', '{"margin": 2.3486693091189785}', '', '2026-12-25 11:43:06.749391+09', 3, 3, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:07.615069+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('57ffa720f1404f5e8e557c281c6dbb4f', '6b6f3f1ce7a84c22a566b41ad1ba24c1', 12, '[-1.9330873988828399, -3.487563991787921]', '{"strength": 7.100368901675741, "load": 1.5124360082120787}', 'fe84fa7c370ab66c9b9064c8baa1fff1', NULL, 'running', '2026-12-25 11:43:10.701816+09', NULL, '{}', '', NULL, NULL, NULL, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:11.726128+09', NULL, NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('04b9394a2d62458687b34fa2705c743e', '6b6f3f1ce7a84c22a566b41ad1ba24c1', 4, '[3.3684346732821546, -2.9838980967570836]', '{"strength": 15.052652009923232, "load": 2.016101903242916}', '4da030e778f10207dfb89d30ecccc1d2', NULL, 'finished', '2026-12-25 11:43:06.981796+09', 'ok', '{"margin": 13.036550106680316}', '', '2026-12-25 11:43:07.140387+09', 5, 5, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:07.993182+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('124c0028c81a40bcad1045fa29b382a2', '6b6f3f1ce7a84c22a566b41ad1ba24c1', 5, '[-3.983792298020965, -1.3301875530273308]', '{"strength": 4.02431155296855, "load": 3.669812446972669}', '0f7cf0af99106d207b43f1ab6e4ac4d4', NULL, 'finished', '2026-12-25 11:43:07.169269+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 11:43:07.330784+09', 6, 6, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:08.180059+09', NULL, NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('b3f1444b9c8644ab9b306a1a297b31ca', '6b6f3f1ce7a84c22a566b41ad1ba24c1', 6, '[3.4146791125893983, 1.1401607597377121]', '{"strength": 15.122018668884099, "load": 6.140160759737713}', '1b2a2a23f400cc5e520d92d85bf64a20', NULL, 'finished', '2026-12-25 11:43:07.403079+09', 'ok', '{"margin": 8.981857909146386}', '', '2026-12-25 11:43:07.601819+09', 7, 7, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:08.421903+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('198f5245ef5c424e98e15512da990d7b', '6b6f3f1ce7a84c22a566b41ad1ba24c1', 7, '[-2.2456231155214366, 1.9892653978380557]', '{"strength": 6.631565326717846, "load": 6.9892653978380554}', '223fc23b483e792d84574cf527290e99', NULL, 'finished', '2026-12-25 11:43:07.647952+09', 'ok', '{"margin": -0.35770007112020963}', '', '2026-12-25 11:43:07.940534+09', 8, 8, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:08.674729+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('686f2c69b69940fc96bece299f7770b6', '8cb97f873a94498cac5d177716a9b9a8', 23, '[-1.739013093137997, 2.4876836298851908]', '{"strength": 7.391480360293004, "load": 7.487683629885192}', '1180514ce58a6e364945cf4a21bdc0eb', NULL, 'finished', '2026-12-25 11:43:02.214267+09', 'ok', '{"margin": -0.09620326959218772}', '', '2026-12-25 11:43:02.414512+09', 24, 24, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:03.233639+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('2b1d1855f1d14f2caedb596e3723a706', '6b6f3f1ce7a84c22a566b41ad1ba24c1', 3, '[-0.6599370928000353, -3.2333393007147633]', '{"strength": 9.010094360799947, "load": 1.7666606992852367}', '5513ca86d62d835426bd96d620004970', NULL, 'finished', '2026-12-25 11:43:06.786901+09', 'ok', '{"margin": 7.24343366151471}', '', '2026-12-25 11:43:06.944157+09', 4, 4, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:07.800085+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('6131c61aaac0439b8cd4a6796a069498', '6b6f3f1ce7a84c22a566b41ad1ba24c1', 8, '[-3.2933640345249295, 0.9881475914228285]', '{"strength": 5.0599539482126055, "load": 5.988147591422829}', '21e02342ddfa9408aa07f1ab28d5c9b2', NULL, 'finished', '2026-12-25 11:43:08.61947+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 11:43:08.882308+09', 9, 9, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:09.652803+09', NULL, NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('31d286f0c6e04212bf5fc385004bfa18', '6b6f3f1ce7a84c22a566b41ad1ba24c1', 9, '[-2.76193864735674, 1.5164945778087424]', '{"strength": 5.85709202896489, "load": 6.516494577808742}', 'd7f49057e3f3f29cc99e96e6036fc002', NULL, 'finished', '2026-12-25 11:43:09.209992+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-25 11:43:09.362467+09', 10, 10, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:10.231384+09', NULL, NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('277ab72197f040679f46403ce086802f', '6b6f3f1ce7a84c22a566b41ad1ba24c1', 10, '[-2.484127531366816, 1.7290149932845718]', '{"strength": 6.273808702949776, "load": 6.729014993284572}', 'ff4e4ce3c6ab8f39b9c60e11f6725be1', NULL, 'finished', '2026-12-25 11:43:09.590586+09', 'ok', '{"margin": -0.45520629033479576}', '', '2026-12-25 11:43:09.771822+09', 11, 11, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:10.607506+09', 'bending', NULL, false, NULL);
INSERT INTO public.evaluations VALUES ('87e5d495c143474a8a8aa87d8a177dea', '6b6f3f1ce7a84c22a566b41ad1ba24c1', 11, '[-0.1732907893758171, 4.309675064827242]', '{"strength": 9.740063815936274, "load": 9.309675064827243}', 'b5616d242cc3388c5a02beaa7cae1b5d', NULL, 'finished', '2026-12-25 11:43:10.054338+09', 'ok', '{"margin": 0.43038875110903163}', '', '2026-12-25 11:43:10.256986+09', 12, 12, 0, 0, false, NULL, NULL, 1, '2026-12-25 11:43:11.070503+09', 'bending', NULL, false, NULL);


INSERT INTO public.offers VALUES ('3fa14d54685c4ee19e26082115205638', 'beam', '1477385ff5203700b2f56ca65f17ebcfe60c4762efca01d024869c1310dec7a8', NULL, '2026-12-25 11:43:02.242437+09', 0, 0, NULL, NULL, '', '{"type": "python", "files": {"model.py": "25f316781c7adc47b5bb108a205c295a7eb1d953d3d9d533fbfef4f2d72d045f"}, "formulas": {}, "unlisted": 0}', 0, true);
INSERT INTO public.offers VALUES ('6fb973ea82134a879b5861688fbb44e2', 'beam', 'd79cb5e7f93c824d98df3997006f27a72ae0109b932a526506ced3365088aa1c', NULL, '2026-12-25 11:43:10.079153+09', 0, 0, NULL, NULL, '', '{"type": "python", "files": {"model.py": "259241ca36c28c2f224fb9fd60ee36e5cbeae0ab5c22298cd25c386e3972ddf8"}, "formulas": {}, "unlisted": 0}', 0, true);


INSERT INTO public.run_files VALUES ('cd4e1d321739414894f2f4b60700b6a8', 'betaline.log', 23, 23, '\x62616420656c656d656e742031373a20cf86203c20300a', '2026-12-25 11:42:52.140717+09');
INSERT INTO public.run_files VALUES ('3deb70bc402c45d896c06d38c37d0439', 'betaline-outputs.json', 68, 68, '\x7b22737461747573223a20226e6f6e5f636f6e766572676564222c2022726561736f6e223a202274686520736f6c766572277320726573696475616c2067726f7773227d', '2026-12-25 11:42:52.878018+09');
INSERT INTO public.run_files VALUES ('3deb70bc402c45d896c06d38c37d0439', 'betaline.log', 0, 0, '\x', '2026-12-25 11:42:52.894743+09');
INSERT INTO public.run_files VALUES ('817fb82bb37b4029a3f576f2eceda744', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 11:42:53.122382+09');
INSERT INTO public.run_files VALUES ('817fb82bb37b4029a3f576f2eceda744', 'betaline.log', 0, 0, '\x', '2026-12-25 11:42:53.134415+09');
INSERT INTO public.run_files VALUES ('d61aa9835b39491dad978b12c4030426', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 11:42:55.147314+09');
INSERT INTO public.run_files VALUES ('d61aa9835b39491dad978b12c4030426', 'betaline.log', 0, 0, '\x', '2026-12-25 11:42:55.164023+09');
INSERT INTO public.run_files VALUES ('0bac52eea15f40558d9b2a6fa96cd325', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 11:42:55.644859+09');
INSERT INTO public.run_files VALUES ('0bac52eea15f40558d9b2a6fa96cd325', 'betaline.log', 0, 0, '\x', '2026-12-25 11:42:55.671749+09');
INSERT INTO public.run_files VALUES ('1ea279d52d4445f289815aeb5449cbc5', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 11:42:56.173136+09');
INSERT INTO public.run_files VALUES ('1ea279d52d4445f289815aeb5449cbc5', 'betaline.log', 0, 0, '\x', '2026-12-25 11:42:56.201786+09');
INSERT INTO public.run_files VALUES ('60391b2306594880b801264d396116f4', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 11:43:00.812805+09');
INSERT INTO public.run_files VALUES ('60391b2306594880b801264d396116f4', 'betaline.log', 0, 0, '\x', '2026-12-25 11:43:00.832871+09');
INSERT INTO public.run_files VALUES ('2ecfac21ed0c4f4c9c3f47ea03384b44', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 11:43:01.439353+09');
INSERT INTO public.run_files VALUES ('2ecfac21ed0c4f4c9c3f47ea03384b44', 'betaline.log', 0, 0, '\x', '2026-12-25 11:43:01.457622+09');
INSERT INTO public.run_files VALUES ('5348f7e66b614eb8ac3e281477bd2ffc', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 11:43:07.362819+09');
INSERT INTO public.run_files VALUES ('5348f7e66b614eb8ac3e281477bd2ffc', 'betaline.log', 0, 0, '\x', '2026-12-25 11:43:07.384507+09');
INSERT INTO public.run_files VALUES ('a19c2f27b37a47bf84aa01303a513ea7', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 11:43:08.920966+09');
INSERT INTO public.run_files VALUES ('a19c2f27b37a47bf84aa01303a513ea7', 'betaline.log', 0, 0, '\x', '2026-12-25 11:43:08.973946+09');
INSERT INTO public.run_files VALUES ('501f94c8d3864425907cae8ec235c294', 'betaline-outputs.json', 65, 65, '\x7b22737461747573223a2022696e636f6d70617469626c65222c2022726561736f6e223a2022636f6c6c6170736520756e646572206f776e20776569676874227d', '2026-12-25 11:43:09.384837+09');
INSERT INTO public.run_files VALUES ('501f94c8d3864425907cae8ec235c294', 'betaline.log', 0, 0, '\x', '2026-12-25 11:43:09.397486+09');


INSERT INTO public.studies VALUES ('6b6f3f1ce7a84c22a566b41ad1ba24c1', '1f29ff537ae04560b8d027142b1616ec', 'unfinished', '{"name": "unfinished", "variables": {"strength": {"distribution": "normal", "mean": 10.0, "sd": 1.5}, "load": {"distribution": "normal", "mean": 5.0, "sd": 1.0}}, "fields": {}, "correlations": [], "model": {"name": "beam", "fingerprint": "d79cb5e7f93c824d98df3997006f27a72ae0109b932a526506ced3365088aa1c"}, "failure": "margin < 0", "observations": [], "method": {"name": "auto", "extra_probes": 0}, "accuracy": 0.1, "max_evaluations": 500, "seed": 1, "on_incompatible": "condition", "on_non_converged": "impute"}', 'beam', 'd79cb5e7f93c824d98df3997006f27a72ae0109b932a526506ced3365088aa1c', 500, 'running', NULL, '2026-12-25 11:43:04.887711+09', NULL, '6b6f3f1ce7a84c22a566b41ad1ba24c1', false, NULL, NULL, NULL, 12, 12, 0, false, 12, '{"steps": 12, "memories": [{"hypotheses": {"difference/normal/squared_exponential": {"theta": [-4.8426483344721944, 0.1855543578733625, -11.845672820565568, 4.212710980397847, 4.351864389597647], "behind": 0.0, "fitted": 8}, "difference/normal/matern_52": {"theta": [-5.364323609327797, 0.18827630808149065, -11.818910122833456, 4.4043270262734495, 4.544210895630415], "behind": 1.4861776988550233, "fitted": 8}, "difference/normal/matern_32": {"theta": [-6.81059781723758, 0.19500895747862534, -11.757631432769333, 4.187822898662268, 4.313255071469797], "behind": 3.7082014365999854, "fitted": 8}}, "errors": [-2.807871774515632e-06, 5.745057368188866e-07], "alarms": [], "seen": 8, "log_evidence": 34.87694526487925, "modes": {"keys": [0.0, 7.721527194606818, -6.533599933898076, -0.40457710926793383, 6.803901876838101, 0.26971807284528887, -0.5183450301061079, 7.219505991823857], "chains": [{"labels": [0, 0, 0, 0, 0, 0, 0, 0], "grades": [[5, 5]], "sizes": [[0.0009547625586122829, 0.0004850463256343453, 0.0003711662716119817, 0.009185814379238886, 3.032650960052178, 0.04359436704518911]], "divergences": [1.3995728019060636], "space": "physical", "power": 1.0, "factors": [], "orientation": 1.0, "age": 7, "log_evidence": -3.0770541386204124, "has_jump": false}, {"labels": [0, 0, 0, 0, 0, 0, 0, 0], "grades": [[6, 5]], "sizes": [[0.0011705729979515254, 0.0005302792532127095, 0.0014535053227847346, 0.0025611572939116607, 1.8255279323206965, 0.042514622013873044]], "divergences": [1.4091664646957958], "space": "physical", "power": 1.0, "factors": [], "orientation": 1.0, "age": 7, "log_evidence": -5.523020283934023, "has_jump": false}, {"labels": [0, 0, 0, 0, 0, 0, 0, 0], "grades": [[5, 5]], "sizes": [[0.003954432871211302, 0.000528241523057071, 0.002363545139133033, 0.09761273640511953, 4.0017055545651115, 0.06502562479674293]], "divergences": [1.39890848832128], "space": "physical", "power": 1.0, "factors": [], "orientation": 1.0, "age": 5, "log_evidence": -7.198276992449826, "has_jump": false}, {"labels": [0, 0, 0, 0, 0, 0, 0, 0], "grades": [[5, 5]], "sizes": [[0.010916045738986564, 0.0006752863335390759, 0.00196489007015292, 0.00713666735890188, 1.5730413095499134, 0.02668908440653118]], "divergences": [1.3992363329711472], "space": "physical", "power": 1.0, "factors": [], "orientation": -1.0, "age": 6, "log_evidence": -7.81269224255329, "has_jump": false}], "trusted": []}, "mode_errors": [-0.0011289825950148466, -0.0011654624120917808], "advantage": -29.602491137862277}], "centres": [[-1.2478261726739623, -1.0061017743511882], [-1.9777999858359134, 2.4011341586947723], [-1.563112975585371, 3.2369247717461223], [-2.9044058201415397, 0.8850712673407278], [0.4894374607504757, -0.9884372567097679], [-0.14442212538096988, 0.18621565880636592], [-2.557988234694167, 2.4634902571973547], [1.0014036837034492, 1.5066525133257178], [-2.5503938731148073, 1.3691686140316608], [-3.5359576132194546, 0.3876218799359272], [-2.7733271553569687, 1.7202802714136094], [-2.35106068620911, 1.8928390940913664]], "challenges": {"pf": 0.0015329040345351819, "reach": 4.30081678906227, "probes": [[-0.1732907893758171, 4.309675064827242], [-1.9330873988828399, -3.487563991787921]], "checks": [], "leads": [], "all_probes": [[-0.1732907893758171, 4.309675064827242], [-1.9330873988828399, -3.487563991787921]], "extra": 0, "remaining": 0.06112916666666668, "goal": 0.03, "steepest": null, "modes": 1, "is_over": false, "least": 0.0, "setting": []}, "excused": 0, "curve_challenges": [], "stock": [], "shown": {}, "is_far": false, "others": [], "design": [], "is_feasible": false, "trials": []}', 0.4245420010001908, 0.14323272015015515, '2026-12-25 11:43:10.744631+09', 24, NULL, '{"Betaline 0.1.0, NumPy 2.4.6, SciPy 1.17.1, Python 3.11.7": 1}', NULL, NULL, NULL, '2026-12-25 11:43:10.079153+09', 0.2094243470000947, false);
INSERT INTO public.studies VALUES ('8cb97f873a94498cac5d177716a9b9a8', '8530631ce0ea4c978d8020d348d88505', 'converged', '{"name": "converged", "variables": {"strength": {"distribution": "normal", "mean": 10.0, "sd": 1.5}, "load": {"distribution": "normal", "mean": 5.0, "sd": 1.0}}, "fields": {}, "correlations": [], "model": {"name": "beam", "fingerprint": "1477385ff5203700b2f56ca65f17ebcfe60c4762efca01d024869c1310dec7a8"}, "failure": "margin < 0", "observations": [], "method": {"name": "auto", "extra_probes": 0}, "accuracy": 0.2, "max_evaluations": 500, "seed": 1, "on_incompatible": "condition", "on_non_converged": "impute"}', 'beam', '1477385ff5203700b2f56ca65f17ebcfe60c4762efca01d024869c1310dec7a8', 500, 'converged', NULL, '2026-12-25 11:42:46.241899+09', NULL, '8cb97f873a94498cac5d177716a9b9a8', false, NULL, NULL, NULL, 24, 24, 1, true, 24, '{"steps": 24, "memories": [{"hypotheses": {"difference/normal/squared_exponential": {"theta": [-5.061995554154473, 0.0792871385690086, -12.363199385765608, 4.23973962769373, 4.404100145860952], "behind": 0.0, "fitted": 16}, "difference/normal/matern_52": {"theta": [-5.550196344711757, 0.09005470090669143, -12.371842234305532, 4.443840821351185, 4.615295895607131], "behind": 1.5195432129653454, "fitted": 16}, "difference/normal/matern_32": {"theta": [-7.135226465185231, 0.09468696921402375, -12.371842234305532, 4.241114513368034, 4.400402266428589], "behind": 3.9563466343725224, "fitted": 16}}, "errors": [7.532596716067292e-06, 6.061530894693272e-06, -2.8428700133761638e-05, 3.321515864368502e-06, 7.458154956965637e-06, 2.580808653969038e-05, 2.148002623768801e-06, 2.405316612789516e-06, 2.561746575951876e-07, -6.444543886449686e-07, -1.1215506419672167e-06], "alarms": [], "seen": 16, "log_evidence": 123.70936670356936, "modes": {"keys": [0.0, 7.721527194606818, -6.533599933898076, -0.40457710926793383, 6.803901876838101, 0.26971807284528887, 0.29017563650020606, -0.11801494977289516, -1.7225653760608854, -0.5808236771580487, 6.88323489662815, -8.181662477339762, 0.4127708779444176, 0.05313019041941771, -1.1554713621660977, 3.3669750529944746, 1.8494585386583782], "chains": [{"labels": [0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], "grades": [[5, 5]], "sizes": [[0.0006160030455424464, 0.00021415516836252382, 0.0016595746471549109, 0.044503131834899776, 3.4311060424402724, 0.03182409899778148]], "divergences": [1.4294855204313999], "space": "physical", "power": 1.0, "factors": [], "orientation": 1.0, "age": 12, "log_evidence": 35.59047830903873, "has_jump": false}, {"labels": [0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], "grades": [[5, 5]], "sizes": [[0.0006547999149671862, 0.0009637994619207911, 0.0007958237953106483, 0.007377320601933964, 3.734408095868982, 0.007063434731212353]], "divergences": [1.4294527982874556], "space": "physical", "power": 1.0, "factors": [], "orientation": 1.0, "age": 12, "log_evidence": 32.95162159864675, "has_jump": false}, {"labels": [0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], "grades": [[5, 5]], "sizes": [[0.0004177826337151705, 0.0005767841563180297, 0.00830995247091481, 0.05988537677641484, 3.4311060424402724, 0.035259846018113446]], "divergences": [1.4294855204313999], "space": "physical", "power": 1.0, "factors": [], "orientation": 1.0, "age": 12, "log_evidence": 31.57490537971511, "has_jump": false}, {"labels": [0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], "grades": [[6, 5]], "sizes": [[0.001128407358701992, 0.00033085125740479416, 0.004101831744511801, 0.049388661060328534, 3.4311060424402724, 0.033349656768805955]], "divergences": [1.4367985138352557], "space": "physical", "power": 1.0, "factors": [], "orientation": 1.0, "age": 12, "log_evidence": 28.96694190694293, "has_jump": false}], "trusted": []}, "mode_errors": [-0.020381130648405396, 0.01480793609021342, -0.005436824452508322, 0.0004140408008209864, -0.004266337957606544, 0.005550573353122951, 0.002922749729594414, 0.001672567389385386, 2.3135837740234447e-05, 0.0005443109518029585, 0.004337912718422414], "advantage": -72.41587186325586}], "centres": [[-2.3357619486073995, 2.1512273489169687], [-0.9360434529389401, -1.4544432529571623], [-1.6820136262434433, 2.8626689162874985], [-3.3738087041514193, 0.4595493398069608], [0.36078062120231325, 0.3912463702200233], [0.6634578807819667, -1.2644048293888437], [-2.7278064708440293, 1.217829879469492], [-2.4143136970961616, 1.68076487217455], [-2.2836348009539873, 3.0079270165822183], [-1.9802154454828587, 2.3459279107444457], [-1.2836503683143854, 3.585327288195344], [-2.004126738353767, -0.7199778142969575]], "challenges": {"pf": 0.001291353217250304, "reach": 4.163262998669188, "probes": [[-0.24248857014129022, 4.172028608898105], [-0.6745580325581424, -4.1729107064897155], [2.499238108301316, -1.802305992857455], [2.604235219639622, -2.0956744230265705]], "checks": [[-1.3628760237384359, 3.056707566811922], [-1.739013093137997, 2.4876836298851908]], "leads": [], "all_probes": [[-0.24248857014129022, 4.172028608898105], [-0.6745580325581424, -4.1729107064897155], [2.499238108301316, -1.802305992857455], [2.604235219639622, -2.0956744230265705]], "extra": 0, "remaining": 0.021744444444444445, "goal": 0.03, "steepest": null, "modes": 1, "is_over": true, "least": 0.0, "setting": []}, "excused": 0, "curve_challenges": [], "stock": [], "shown": {}, "is_far": false, "others": [], "design": [], "is_feasible": false, "trials": []}', 0.7986262969998279, 0.14557967558936755, '2026-12-25 11:43:02.242437+09', 48, NULL, '{"Betaline 0.1.0, NumPy 2.4.6, SciPy 1.17.1, Python 3.11.7": 1}', NULL, NULL, NULL, '2026-12-25 11:43:02.242437+09', 0.22026413699995828, false);


INSERT INTO public.tokens VALUES ('f9e7a6c80c6544458483df6b3f5dbaa3', 'e34c9e47ef506312ecd4286902005111b6ca21e39c701dc670dc156e1e37e50c', 'engineer', '', '2026-12-25 11:42:36.483602+09', NULL, NULL);
INSERT INTO public.tokens VALUES ('943eddee819f48bdafee091f9164f105', 'a6e27c0391e9ad0fd375a22f18851a9851a2d810141d50dcc724c4d4f9c2c86c', 'worker', '', '2026-12-25 11:42:39.5439+09', NULL, NULL);


INSERT INTO public.workers VALUES ('3fa14d54685c4ee19e26082115205638', 'worker-1', 1, true, NULL, '2026-12-25 11:42:49.446593+09', '2026-12-25 11:43:03.999406+09', '2026-12-25 11:45:03.999406+09', 0, '{}', '[]');
INSERT INTO public.workers VALUES ('6fb973ea82134a879b5861688fbb44e2', 'worker-1', 1, false, NULL, '2026-12-25 11:43:06.376792+09', '2026-12-25 11:43:06.376792+09', '2026-12-25 11:45:06.376792+09', 0, '{}', '[]');


SELECT pg_catalog.setval('public.actions_number_seq', 4, true);


ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);


ALTER TABLE ONLY public.actions
    ADD CONSTRAINT pk_actions PRIMARY KEY (number);


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT pk_attempts PRIMARY KEY (id);


ALTER TABLE ONLY public.estimates
    ADD CONSTRAINT pk_estimates PRIMARY KEY (study_id, step);


ALTER TABLE ONLY public.evaluations
    ADD CONSTRAINT pk_evaluations PRIMARY KEY (id);


ALTER TABLE ONLY public.models
    ADD CONSTRAINT pk_models PRIMARY KEY (fingerprint);


ALTER TABLE ONLY public.offers
    ADD CONSTRAINT pk_offers PRIMARY KEY (worker_id, model, fingerprint);


ALTER TABLE ONLY public.parts
    ADD CONSTRAINT pk_parts PRIMARY KEY (digest);


ALTER TABLE ONLY public.run_files
    ADD CONSTRAINT pk_run_files PRIMARY KEY (attempt_id, name);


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


CREATE INDEX ix_actions_study ON public.actions USING btree (study);


CREATE INDEX ix_attempts_evaluation_id ON public.attempts USING btree (evaluation_id);


CREATE INDEX ix_attempts_started_at ON public.attempts USING btree (started_at);


CREATE INDEX ix_attempts_state ON public.attempts USING btree (state);


CREATE INDEX ix_evaluations_digest ON public.evaluations USING btree (digest);


CREATE INDEX ix_evaluations_state ON public.evaluations USING btree (state);


CREATE INDEX ix_evaluations_study_id_state ON public.evaluations USING btree (study_id, state);


CREATE INDEX ix_studies_created_at ON public.studies USING btree (created_at);


CREATE INDEX ix_studies_family ON public.studies USING btree (family);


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


ALTER TABLE ONLY public.run_files
    ADD CONSTRAINT fk_run_files_attempt_id FOREIGN KEY (attempt_id) REFERENCES public.attempts(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.workers
    ADD CONSTRAINT fk_workers_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE SET NULL;
